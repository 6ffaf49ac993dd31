-- Ends jobs, and a batch with its last row. A job ends once: the first ending wins.
-- Arguments: for each job, its id; its last status; the time; the seconds that it ran; the kind of its error, or '';
--   its result, or ''; its report, or ''; a JSON list of names and values to add to its record.
-- Returns: for each job, 1, or 0 if it had ended already or is gone.

-- The pace is a mean that forgets old rows, and counts no more than half a minute of an outage.
local function update_pace(key)
    local last, pace, weight = unpack(redis.call('HMGET', key, 'last', 'seconds_a_row', 'weight'))
    local row_seconds = math.min(now - (last or now), 30)
    weight = (weight or 0) * 0.995 + 1
    pace = pace or 0
    pace = pace + (row_seconds - pace) / weight
    redis.call('HSET', key, 'last', now, 'seconds_a_row', pace, 'weight', weight)
end

local function end_job(id, status, at, seconds, error_kind, result, report, fields_json)
    if not is_open(id) or is_newer(job_key(id)) then return 0 end
    release(id)
    local batch_id = batch_of(id)
    if batch_id then
        redis.call('ZREM', asked_key, id)
        redis.call('HDEL', job_key(id), 'paused', 'place')
        if is_calculated(id) then redis.call('HINCRBY', batch_key(batch_id), 'half_way', -1) end
        if status ~= 'cancelled' and sets_the_pace(id) then update_pace(batch_key(batch_id)) end
    end

    local fields = cjson.decode(fields_json)
    if result ~= '' then redis.call('SET', job_key(id) .. ':result', result) end
    if report ~= '' then redis.call('SET', job_key(id) .. ':report', report) end
    if #fields > 0 then redis.call('HSET', job_key(id), unpack(fields)) end
    if status == 'cancelled' then
        redis.call('DEL', job_key(id) .. ':result')
        redis.call('HDEL', job_key(id), 'figures', 'result_sha256')
    end
    set_status(id, status)
    mark_finished(job_key(id), at)
    redis.call('ZADD', unarchived_key, now, id)

    local queue = queue_of(id)
    redis.call('HINCRBY', metrics_key, 'ended ' .. queue .. ' ' .. status, 1)
    if error_kind ~= '' then redis.call('HINCRBY', metrics_key, 'failed ' .. queue .. ' ' .. error_kind, 1) end
    if status == 'succeeded' then
        observe('run ' .. queue, tonumber(seconds))
        local earlier = previous_job(id)
        if earlier and not next_revision(earlier) then link_revision(earlier, id) end
    end
    if batch_id then end_batch_if_done(batch_id, at) end
    return 1
end

return for_each_group(8, end_job)
