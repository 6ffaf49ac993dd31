-- Makes the jobs whose workers are lost wait again, and finds the single jobs whose messages are lost.
-- Arguments: Celery's queue of single jobs; the seconds that a job waits before its message can count as lost.
-- Returns: the ids of the single jobs that need a new message.

local messages_key, grace_seconds = unpack(ARGV)
local waiting_jobs_key = waiting_key('interactive')

-- The jobs in a list that are due by this score, and are this release's to handle. One that no longer has the list's
-- status is dropped: a worker of format 1 that ends its last job does not know these lists.
local function due_jobs(key, status, score, most)
    local ids = {}
    for _, id in ipairs(redis.call('ZRANGEBYSCORE', key, '-inf', score, 'LIMIT', 0, most)) do
        if not is_newer(job_key(id)) then
            if status_of(id) == status then table.insert(ids, id) else redis.call('ZREM', key, id) end
        end
    end
    return ids
end

-- A running job's worker is lost when its lease has run out.
for _, id in ipairs(due_jobs(running_key, 'running', now, 1000)) do
    redis.call('ZREM', running_key, id)
    redis.call('HINCRBY', metrics_key, 'lost ' .. queue_of(id), 1)
    requeue(id)
end

-- A waiting job's message is lost when the queue is empty, or has already reached a later job.
local lost_until = now - grace_seconds
if redis.call('LLEN', messages_key) > 0 then
    local reached = redis.call('GET', waiting_jobs_key .. ':reached') or 0
    lost_until = math.min(lost_until, tonumber(reached))
end
local lost = due_jobs(waiting_jobs_key, 'queued', lost_until, 100)
for _, id in ipairs(lost) do redis.call('ZADD', waiting_jobs_key, now, id) end
return lost
