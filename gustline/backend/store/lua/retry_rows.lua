-- Makes a batch's failed rows wait again, and reopens the batch if it had ended. A row that failed in rendering keeps
-- its result, and waits only for its report. A row with archived parts stays failed, so `recall_part.lua` must run
-- first, in the same transaction.
-- Arguments: the batch's id; then the ids of the rows.
-- Returns: how many rows wait again.

local id = ARGV[1]
local row_ids = {unpack(ARGV, 2)}

if not is_accepted(id) then return 0 end
local count = 0
for _, row_id in ipairs(row_ids) do
    local is_archived = redis.call('HEXISTS', job_key(row_id), 'archived') == 1
    if status_of(row_id) == 'failed' and not is_archived and not is_newer(job_key(row_id)) then
        requeue(row_id)
        if is_calculated(row_id) then redis.call('HINCRBY', batch_key(id), 'half_way', 1) end
        redis.call('HDEL', job_key(row_id), 'attempts', 'error', 'started_at', 'finished_at')
        count = count + 1
    end
end
if count == 0 then return 0 end

local had_ended = redis.call('HDEL', batch_key(id), 'finished_at') == 1
if had_ended then
    redis.call('HDEL', batch_key(id), 'callback_status', 'callback_attempts', 'callback_error')
    redis.call('HSET', batch_key(id), 'status', 'queued')
    unschedule(batch_key(id))
end
return count
