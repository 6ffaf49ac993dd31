-- Reads entries of the audit log by their numbers, which stay the same when earlier entries move to the archive.
-- Keys: the log's entries, hashes and parts.
-- Arguments: the entries in a part; the number after which to begin; the most entries to read.
-- Returns: the summary of the part that holds the first of them, if it is archived; otherwise the entries and their hashes.

local entries_key, hashes_key, parts_key = unpack(KEYS)
local part_size, after, limit = unpack(ARGV)

local first = after - redis.call('LLEN', parts_key) * part_size
if first < 0 then return redis.call('LINDEX', parts_key, math.floor(after / part_size)) end
local last = first + limit - 1
return {redis.call('LRANGE', entries_key, first, last), redis.call('LRANGE', hashes_key, first, last)}
