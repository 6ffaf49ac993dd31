-- Brings in the times that lie too far ahead, because they were set before the store's clock was put back.
-- Arguments: the queue of single jobs; the seconds of a lease; the longest that a callback waits.
-- Returns: nothing.

local queue, lease_seconds, callback_seconds = unpack(ARGV)

local function pull_in(key, furthest, time)
    for _, member in ipairs(redis.call('ZRANGEBYSCORE', key, furthest + 1, '+inf', 'LIMIT', 0, 500)) do
        write_even_if_full()
        redis.call('ZADD', key, time, member)
    end
end

pull_in(running_key, now + lease_seconds, now + lease_seconds)
pull_in(waiting_key(queue), now, now)
pull_in(turns_key, now, now)
pull_in(callbacks_key, now + callback_seconds, now)
