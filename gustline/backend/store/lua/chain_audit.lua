-- Adds hashes to the audit log's chain, even if Redis is full, provided that the chain still ends where it did.
-- Keys: the log's entries, hashes and parts.
-- Arguments: the entries in a part; the number and the hash at which the chain ended; then the new hashes.
-- Returns: nothing.

local _, hashes_key, parts_key = unpack(KEYS)
local part_size, number, hash = unpack(ARGV, 1, 3)

if redis.call('LLEN', parts_key) * part_size + redis.call('LLEN', hashes_key) ~= tonumber(number) then return end
-- A restore may have put another log in this one's place. A hash that is damaged must not stop the chain.
local last_hash = redis.call('LINDEX', hashes_key, -1)
if last_hash and last_hash:match('^%x+$') and last_hash ~= hash then return end
write_even_if_full()
redis.call('RPUSH', hashes_key, unpack(ARGV, 4))
