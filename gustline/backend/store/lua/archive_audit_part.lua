-- Swaps the oldest entries of the audit log for the summary of their part, which is in the archive, even if Redis is full.
-- Keys: the log's entries, hashes and parts.
-- Arguments: the entries in a part; the number of the part's first entry; the hash of its last; its summary.
-- Returns: nothing.

local entries_key, hashes_key, parts_key = unpack(KEYS)
local part_size, first, last_hash, summary = unpack(ARGV)

if redis.call('LLEN', parts_key) * part_size + 1 ~= tonumber(first) then return end
if redis.call('LINDEX', hashes_key, part_size - 1) ~= last_hash then return end
write_even_if_full()
redis.call('RPUSH', parts_key, summary)
redis.call('LTRIM', entries_key, part_size, -1)
redis.call('LTRIM', hashes_key, part_size, -1)
