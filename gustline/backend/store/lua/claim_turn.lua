-- Starts an attempt at the next rows of one batch: a run of rows to calculate, or one row whose report is to be made.
-- Numbers go before reports, and among batches the one that has waited longest goes first.
-- Arguments: the seconds of a lease; the time; the most rows in a run; the most runs that a report waits for.
-- Returns: the ids of the rows, which are none if no row waits.

local lease_seconds, at, most_rows, most_runs = unpack(ARGV)

-- How many runs have gone ahead of a waiting report since the last report began.
local runs_ahead_key = work_prefix .. 'runs-ahead'

local function may_start(id) return status_of(id) == 'queued' and not is_newer(job_key(id)) end

-- The first rows of a list. A row whose worker was lost goes alone, so that it takes no other with it twice.
local function first_rows(key, count)
    local rows = {}
    for _, id in ipairs(redis.call('ZRANGE', key, 0, most_rows - 1)) do
        if may_start(id) then
            local attempts, paused = unpack(redis.call('HMGET', job_key(id), 'attempts', 'paused'))
            local was_lost = attempts and not paused
            if was_lost and #rows > 0 then break end
            table.insert(rows, id)
            if was_lost or #rows == count then break end
        elseif not is_newer(job_key(id)) then
            redis.call('ZREM', key, id)  -- a worker of format 1 has ended it
        end
    end
    return rows
end

-- The next run of rows to calculate, and the next row to render, each as a list. A batch renders none until no row of
-- its own waits to be calculated.
local function next_rows()
    local run, report = {}, {}
    for _, id in ipairs(redis.call('ZRANGE', turns_key, 0, -1)) do
        if count_waiting_rows(id) == 0 then
            redis.call('ZREM', turns_key, id)
        elseif not is_newer(batch_key(id)) then
            local has_numbers = redis.call('EXISTS', waiting_rows_key(id)) == 0
            if #run == 0 and not has_numbers then run = first_rows(waiting_rows_key(id), tonumber(most_rows)) end
            if #report == 0 and has_numbers then report = first_rows(waiting_reports_key(id), 1) end
            if #run > 0 and #report > 0 then break end
        end
    end
    return run, report
end

-- A calculated row whose report somebody is waiting for, or false.
local function asked_row()
    for _, id in ipairs(redis.call('ZREVRANGEBYSCORE', asked_key, '+inf', now, 'LIMIT', 0, most_rows)) do
        if may_start(id) and is_calculated(id) and is_accepted(batch_of(id)) then return id end
    end
    return false
end

local function start_rows(rows)
    local id = batch_of(rows[1])
    for _, row_id in ipairs(rows) do start_attempt(row_id, lease_seconds, at) end
    if count_waiting_rows(id) > 0 then
        redis.call('ZADD', turns_key, now, id)
    else
        redis.call('ZREM', turns_key, id)
    end
    if redis.call('HGET', batch_key(id), 'status') == 'queued' then
        redis.call('HSET', batch_key(id), 'status', 'running')
        redis.call('HSETNX', batch_key(id), 'started_at', at)
        redis.call('HDEL', batch_key(id), 'last')
    end
    if sets_the_pace(rows[1]) then redis.call('HSETNX', batch_key(id), 'last', now) end
end

-- Neither kind of work can shut the other out: a report that is asked for lets one run go ahead, and any other a few.
local run, report = next_rows()
local asked = asked_row()
if asked then
    report = {asked}
    most_runs = 1
end
local is_overdue = tonumber(redis.call('GET', runs_ahead_key) or 0) >= tonumber(most_runs)
if #report > 0 and (#run == 0 or is_overdue) then
    start_rows(report)
    redis.call('DEL', runs_ahead_key)
    return report
end
if #run > 0 then
    start_rows(run)
    if #report > 0 then
        redis.call('INCR', runs_ahead_key)
        redis.call('EXPIRE', runs_ahead_key, 60)
    end
end
return run
