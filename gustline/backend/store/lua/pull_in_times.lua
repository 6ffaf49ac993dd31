-- Brings in the times that lie too far ahead, because they were set before the store's clock was put back.
-- Keys: sorted sets that are scored by time, and leases that expire.
-- Arguments: for each key, the most seconds by which its times can rightly be ahead.
-- Returns: nothing.

for index, key in ipairs(KEYS) do
    local seconds = tonumber(ARGV[index])
    local lease_left = redis.call('TTL', key)
    if lease_left > seconds then
        redis.call('EXPIRE', key, seconds)
    elseif lease_left < 0 then
        for _, member in ipairs(redis.call('ZRANGEBYSCORE', key, now + seconds + 1, '+inf', 'LIMIT', 0, 500)) do
            write_even_if_full()
            redis.call('ZADD', key, now + seconds, member)
        end
    end
end
