-- Takes the callback that has been due longest, under a lease, and counts the attempt. One of a later release is
-- left due, for an API of that release.
-- Arguments: the seconds of the lease.
-- Returns: the key of the job or batch, and its record's names and values. False if no callback is due.

local lease_seconds = ARGV[1]

local function first_due()
    for _, key in ipairs(redis.call('ZRANGEBYSCORE', callbacks_key, '-inf', now, 'LIMIT', 0, 1000)) do
        if not is_newer(key) then return key end
    end
    return false
end

local key = first_due()
if not key then return false end
-- The removal takes no memory, so a full Redis lets the script go on.
redis.call('ZREM', callbacks_key, key)
redis.call('ZADD', callbacks_key, now + lease_seconds, key)
redis.call('HINCRBY', key, 'callback_attempts', 1)
return {key, redis.call('HGETALL', key)}
