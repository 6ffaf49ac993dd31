-- Starts an attempt at a single job.
-- Arguments: the job's id; the seconds of its lease; the time.
-- Returns: the attempt's number, or 0 if the job is not waiting, so that a repeated message does nothing, or is
--   of a later format.

local id, lease_seconds, at = unpack(ARGV)

if status_of(id) ~= 'queued' or is_newer(job_key(id)) then return 0 end
-- The sweep needs to know how far along the queue the workers have reached.
redis.call('SET', waiting_key_of(id) .. ':reached', redis.call('ZSCORE', waiting_key_of(id), id))
return start_attempt(id, lease_seconds, at)
