-- Removes some of what has expired, and some rows of one discarded batch.
-- Arguments: the most to remove of each; an audit entry, whose action and subject are filled in for each expiry;
--   the caller's clock, in seconds.
-- Returns: 1 while there may be more to do, and otherwise 0.

local most, blank_entry, callers_time = unpack(ARGV)

local function log_expiry(action, id)
    local entry = cjson.decode(blank_entry)
    entry.action = action
    entry.subject = id
    audit(cjson.encode(entry))
end

-- What a later release stored may have parts that this one does not know of.
if is_newer(prefix .. 'migration') then return 0 end

-- Erasing cannot be undone, so every clock must agree that it is time.
local surely_past = math.min(now, steady_time(), tonumber(callers_time))
local expired = {}
for _, key in ipairs(redis.call('ZRANGEBYSCORE', expiring_key, '-inf', surely_past, 'LIMIT', 0, most)) do
    if not is_newer(key) then table.insert(expired, key) end
end
local expired_jobs = {}
for _, key in ipairs(expired) do
    local id = redis.call('HGET', key, 'id')
    if id and key == job_key(id) then
        table.insert(expired_jobs, id)
    elseif id then
        discard_batch(id)
        log_expiry('batch expired', id)
    else
        unschedule(key)
    end
end
for index = 1, unindex_some(expired_jobs) do
    erase_job(expired_jobs[index])
    log_expiry('job expired', expired_jobs[index])
end

local batch_id = redis.call('ZRANGEBYSCORE', discarded_key, '-inf', now, 'LIMIT', 0, 1)[1]
if not batch_id or is_newer(batch_key(batch_id)) then
    if #expired > 0 then return 1 end
    return 0
end
local rows_key = batch_key(batch_id) .. ':jobs'
local row_ids = redis.call('LRANGE', rows_key, 0, most - 1)
if #row_ids > 0 then
    -- A batch that has lost rows must not be accepted, even if the clock is then put back.
    write_even_if_full()
    redis.call('ZADD', discarded_key, 0, batch_id)
    for _, row_id in ipairs(redis.call('LPOP', rows_key, unindex_some(row_ids))) do
        if status_of(row_id) then erase_job(row_id) end
    end
else
    redis.call('DEL', batch_key(batch_id), waiting_rows_key(batch_id), waiting_reports_key(batch_id))
    redis.call('ZREM', discarded_key, batch_id)
    redis.call('ZREM', turns_key, batch_id)
end
return 1
