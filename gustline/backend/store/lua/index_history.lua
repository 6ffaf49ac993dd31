-- Adds entries of the audit log to the engineers' histories, even if Redis is full, unless another process has.
-- Arguments: the number after which the entries were read; the number of the last one; then, for each addition, how to
--   make it ('list', 'latest' or 'copy'), a key, an entry's number, and the member to list or the entry to copy.
-- Returns: nothing.

local after, last_read = unpack(ARGV, 1, 2)
local read_key = prefix .. 'history:read'

if (redis.call('GET', read_key) or '0') ~= after then return end
write_even_if_full()
for index = 3, #ARGV, 4 do
    local how, key, number, value = unpack(ARGV, index, index + 3)
    if how == 'copy' then
        redis.call('HSET', key, number, value)
    else
        redis.call('ZADD', key, number, value)
    end
    if how == 'latest' then redis.call('ZREMRANGEBYRANK', key, 0, -2) end
end
redis.call('SET', read_key, last_read)
