-- The names and helpers that every script shares. `scripts.py` puts this file in front of each script, and in front of
-- this file it defines `prefix`, with which every key starts, `work_prefix`, with which the lists of work start,
-- `newest_format`, which this release writes, and `buckets`, the bounds of the timing histograms.
--
-- Redis runs a script as one atomic step. Leases use Redis's clock, `now`, and never a worker's. An argument named `at`
-- is the caller's time as ISO 8601 text, which is only recorded. A script that returns false gives Python None.
--
-- A full Redis refuses a script whose first write takes memory. So a script that starts work begins with such a write,
-- and a script that ends or removes work begins with a write that takes none. Keep each script's first write first.

local clock = redis.call('TIME')
local now = clock[1] + clock[2] / 1e6
local least_jump = 60 -- a smaller step of the clock counts as time that has passed

-- The ids of running jobs, scored by when their leases run out.
local running_key = work_prefix .. 'running'
-- The ids of batches with rows waiting, scored by when they last had a turn.
local turns_key = work_prefix .. 'turns'
-- The ids of open rows whose reports have been asked for, scored by until when somebody waits for them.
local asked_key = work_prefix .. 'asked'
-- The ids of batches to remove, scored by when. A batch is here from its first stored row until it is accepted, and
-- again from its deletion until it is gone.
local discarded_key = work_prefix .. 'discarded'
-- The keys of ended jobs and batches, scored by when they expire.
local expiring_key = work_prefix .. 'expiring'
-- The keys of ended jobs and batches, scored by when their callbacks are due.
local callbacks_key = prefix .. 'callbacks'
local metrics_key = prefix .. 'metrics'
-- What `watch_clock.lua` last saw of the clock.
local clock_key = prefix .. 'clock'

local function job_key(id) return prefix .. 'job:' .. id end
local function batch_key(id) return prefix .. 'batch:' .. id end
local function idempotency_key(digest) return prefix .. 'idempotency:' .. digest end
local function waiting_key(queue) return work_prefix .. 'waiting:' .. queue end
-- A batch's rows wait in one list to be calculated, and then in another for their reports.
local function waiting_rows_key(batch_id) return waiting_key('batch:' .. batch_id) end
local function waiting_reports_key(batch_id) return waiting_key('reports:' .. batch_id) end

-- Calls a function with each group of `size` arguments, and returns a list of its answers. A script that takes many
-- jobs costs one write to disk, where a pipeline of scripts costs one for each.
local function for_each_group(size, action)
    local answers = {}
    for first = 1, #ARGV, size do table.insert(answers, action(unpack(ARGV, first, first + size - 1))) end
    return answers
end

-- A write that changes nothing and takes no memory. After it, a full Redis lets the rest of the script write.
local function write_even_if_full() redis.call('ZREM', running_key, '') end

-- `prelude_search.lua` defines these two. Call `note_state(id)` after changing a job's status, seal or next revision.
local note_state, unindex_some

local function audit(entry) redis.call('RPUSH', prefix .. 'audit', entry) end

-- What the time would be if the clock had not lately jumped. Time since the clock was last watched may be a jump too.
local function steady_time()
    local seen, doubt = unpack(redis.call('HMGET', clock_key, 'seen', 'doubt'))
    if not seen then return now end
    if math.abs(now - seen) >= least_jump then return seen - doubt end
    return now - doubt
end

-- The id of the job or batch that was submitted with this idempotency digest, or false.
local function submitted_with(digest)
    if digest == '' then return false end
    return redis.call('GET', idempotency_key(digest))
end

-- Adds a time to a histogram, in the smallest bucket that holds it.
local function observe(name, seconds)
    local bucket = '+Inf'
    for index = #buckets, 1, -1 do
        if seconds <= tonumber(buckets[index]) then bucket = buckets[index] end
    end
    redis.call('HINCRBY', metrics_key, name .. ' ' .. bucket, 1)
    redis.call('HINCRBYFLOAT', metrics_key, name .. ' sum', seconds)
end


-- Jobs and batches alike, each by its key

-- Whether a later release wrote it. A worker leaves such a one as it is, for a worker of that release.
local function is_newer(key) return (tonumber(redis.call('HGET', key, 'format')) or 0) > newest_format end

-- Schedules the expiry and the callback of one that has ended. One that ends late still gets a day to be fetched in.
local function schedule(key)
    local accepted, keep, callback_status = unpack(redis.call('HMGET', key, 'accepted', 'keep', 'callback_status'))
    if tonumber(keep or 0) > 0 then
        local set_back = math.max(steady_time() - now, 0)
        redis.call('ZADD', expiring_key, set_back + math.max(accepted + keep, now + math.min(keep, 86400)), key)
    end
    if callback_status == 'pending' then redis.call('ZADD', callbacks_key, now, key) end
end

local function unschedule(key)
    redis.call('ZREM', expiring_key, key)
    redis.call('ZREM', callbacks_key, key)
end

local function mark_finished(key, at)
    redis.call('HSET', key, 'finished_at', at)
    if redis.call('HEXISTS', key, 'callback_url') == 1 then redis.call('HSET', key, 'callback_status', 'pending') end
    schedule(key)
end


-- Jobs, each by its id

-- False if the job does not exist.
local function status_of(id) return redis.call('HGET', job_key(id), 'status') end

-- The id of the job's batch, or false for a single job. It never changes, and is asked for often, so it is read once.
local known_batches = {}
local function batch_of(id)
    known_batches[id] = known_batches[id] or redis.call('HGET', job_key(id), 'batch')
    return known_batches[id]
end

local function is_open(id)
    local status = status_of(id)
    return status == 'queued' or status == 'running'
end

-- Whether its result is stored. An open row that is calculated is half way, and its batch counts it in `half_way`.
local function is_calculated(id) return redis.call('HEXISTS', job_key(id), 'figures') == 1 end

-- Whether this row's next step is its last, from which its batch's time left is worked out.
local function sets_the_pace(id) return is_calculated(id) or redis.call('HGET', job_key(id), 'letterhead') == '' end

local function waiting_key_of(id)
    local queue, batch_id = unpack(redis.call('HMGET', job_key(id), 'queue', 'batch'))
    if batch_id and is_calculated(id) then return waiting_reports_key(batch_id) end
    return waiting_key(queue)
end

-- The queue under which the metrics count the job.
local function queue_of(id)
    if batch_of(id) then return 'bulk' end
    return 'interactive'
end

-- Takes the job out of the running and the waiting jobs.
local function release(id)
    redis.call('ZREM', running_key, id)
    redis.call('ZREM', waiting_key_of(id), id)
end

-- Also keeps the counts of the job's batch.
local function set_status(id, status)
    local batch_id = batch_of(id)
    if batch_id then
        redis.call('HINCRBY', batch_key(batch_id), status_of(id), -1)
        redis.call('HINCRBY', batch_key(batch_id), status, 1)
    end
    redis.call('HSET', job_key(id), 'status', status)
    note_state(id)
end

-- Makes the job wait again: a row in the order of its batch unless it was asked for, and a single job at the front.
local function requeue(id)
    set_status(id, 'queued')
    local place, row, batch_id = unpack(redis.call('HMGET', job_key(id), 'place', 'row', 'batch'))
    redis.call('ZADD', waiting_key_of(id), place or row or 0, id)
    if batch_id then redis.call('ZADD', turns_key, 'NX', 0, batch_id) end
end

-- Makes a row wait in the middle of an attempt, which the next worker goes on with.
local function pause(id)
    redis.call('HSET', job_key(id), 'paused', 1)
    requeue(id)
end

-- Returns the attempt's number.
local function start_attempt(id, lease_seconds, at)
    redis.call('ZADD', running_key, now + lease_seconds, id)
    redis.call('ZREM', waiting_key_of(id), id)
    set_status(id, 'running')
    if redis.call('HDEL', job_key(id), 'paused') == 1 then return redis.call('HGET', job_key(id), 'attempts') end
    redis.call('HSET', job_key(id), 'started_at', at)
    local attempt = redis.call('HINCRBY', job_key(id), 'attempts', 1)
    local submission_key = job_key(id)
    if batch_of(id) then submission_key = batch_key(batch_of(id)) end
    local accepted = redis.call('HGET', submission_key, 'accepted')
    if attempt == 1 and accepted then observe('wait ' .. queue_of(id), now - accepted) end
    return attempt
end

local function is_sealed(id) return redis.call('HEXISTS', job_key(id), 'seal') == 1 end

-- A job and its revisions form a chain. A job's stored `superseded_by` names its next revision that has a report, sealed
-- or not, and `open_revision` one that has none yet. Either may name a job that failed or is gone, so only these
-- functions read them.

-- The id of the job before this one in its chain, or false. `revises` is stored once a draft between them is erased.
local function previous_job(id)
    local earlier, revision = unpack(redis.call('HMGET', job_key(id), 'revises', 'revision'))
    if revision and not earlier then earlier = cjson.decode(revision).supersedes end
    if earlier and status_of(earlier) then return earlier end
    return false
end

-- The id of the job after this one in its chain, or false.
local function next_revision(id)
    local finished, open = unpack(redis.call('HMGET', job_key(id), 'superseded_by', 'open_revision'))
    if finished and status_of(finished) then return finished end
    if open and is_open(open) then return open end
    return false
end

local function link_revision(earlier, later)
    redis.call('HDEL', job_key(earlier), 'superseded_by', 'open_revision')
    if is_open(later) then
        redis.call('HSET', job_key(earlier), 'open_revision', later)
    else
        redis.call('HSET', job_key(earlier), 'superseded_by', later)
    end
    note_state(earlier)
end

-- The id of the first sealed job after this one in its chain, or false.
local function sealed_revision(id)
    local later = next_revision(id)
    while later and not is_sealed(later) do later = next_revision(later) end
    return later
end

-- The id of the job that supersedes this one, or false. Only a seal supersedes a seal, and does even once withdrawn.
local function superseding_job(id)
    if is_sealed(id) then return sealed_revision(id) end
    local later = next_revision(id)
    if later and not is_open(later) then return later end
    return false
end

-- The id of the last job in this one's chain, which may be itself.
local function latest_revision(id)
    while next_revision(id) do id = next_revision(id) end
    return id
end

-- Links a sealed job back to the sealed one before it, and returns that one's id, or false. A restored or an older store
-- may lack a link, or have a rival draft.
local function link_back_to_seal(id)
    local later = id
    local earlier = previous_job(id)
    while earlier do
        local sealed = sealed_revision(earlier)
        if sealed and sealed ~= id then return false end
        link_revision(earlier, later)
        if is_sealed(earlier) then return earlier end
        later = earlier
        earlier = previous_job(later)
    end
    return false
end

-- Joins the jobs on either side of this one.
local function leave_chain(id)
    local earlier = previous_job(id)
    if not earlier or next_revision(earlier) ~= id then return end
    local later = next_revision(id)
    redis.call('HDEL', job_key(earlier), 'superseded_by', 'open_revision')
    if later then
        link_revision(earlier, later)
        redis.call('HSET', job_key(later), 'revises', earlier)
    end
    note_state(earlier)
end

local function erase_job(id)
    doom_files(id, now)
    release(id)
    redis.call('ZREM', asked_key, id)
    leave_chain(id)
    unindex_some({id})
    unschedule(job_key(id))
    redis.call('ZREM', prefix .. 'jobs', id)
    redis.call('DEL', job_key(id), job_key(id) .. ':request', job_key(id) .. ':result', job_key(id) .. ':report')
end


-- Batches, each by its id. No script touches more than a few hundred rows, so none holds Redis up.

local function is_accepted(id) return redis.call('HEXISTS', batch_key(id), 'accepted') == 1 end

local function count_waiting_rows(id)
    return redis.call('ZCARD', waiting_rows_key(id)) + redis.call('ZCARD', waiting_reports_key(id))
end

-- Why a new batch cannot be accepted: the id of an earlier batch with this idempotency digest, or 'full' if more than
-- `limit` rows would wait. False if it can be.
local function objection_to_batch(rows, limit, idempotency_digest)
    local earlier = submitted_with(idempotency_digest)
    if earlier and is_accepted(earlier) then return earlier end
    local waiting = tonumber(rows)
    for _, id in ipairs(redis.call('ZRANGE', turns_key, 0, -1)) do waiting = waiting + count_waiting_rows(id) end
    if waiting > tonumber(limit) then return 'full' end
    return false
end

local function end_batch_if_done(id, at)
    local accepted, queued, running, succeeded, cancelled, stopped = unpack(redis.call(
        'HMGET', batch_key(id), 'accepted', 'queued', 'running', 'succeeded', 'cancelled', 'stopped'))
    if not accepted or queued + running > 0 then return end
    local status = 'failed'
    if tonumber(succeeded) > 0 then status = 'succeeded' end
    if tonumber(cancelled) > 0 and (stopped or status == 'failed') then status = 'cancelled' end
    redis.call('HSET', batch_key(id), 'status', status)
    redis.call('ZREM', turns_key, id)
    mark_finished(batch_key(id), at)
end

-- Hides the batch at once. `clear_some.lua` then removes its rows.
local function discard_batch(id)
    redis.call('ZREM', prefix .. 'batches', id)
    redis.call('ZREM', turns_key, id)
    unschedule(batch_key(id))
    redis.call('HDEL', batch_key(id), 'accepted')
    redis.call('ZADD', discarded_key, 0, id)
end
