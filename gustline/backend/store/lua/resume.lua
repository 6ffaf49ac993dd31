-- Rebuilds what a backup leaves out about a restored job or batch: whether it waits, expires or is to be called back.
-- A batch is resumed after its rows.
-- Arguments: the key of the job or batch; the time.
-- Returns: nothing.

local key, at = unpack(ARGV)

local id, status = unpack(redis.call('HMGET', key, 'id', 'status'))
if status ~= 'queued' and status ~= 'running' then
    schedule(key)
elseif key == job_key(id) then
    requeue(id)
else
    redis.call('HSET', key, 'half_way', redis.call('ZCARD', waiting_reports_key(id)))
    end_batch_if_done(id, at)
end
