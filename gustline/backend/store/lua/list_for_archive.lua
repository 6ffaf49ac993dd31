-- Gives an ended job its result's hash if it has none, and lists it as one to move to the archive.
-- Arguments: the job's id; when it ended, as its record had it; the same in seconds; its result's SHA-256, or ''.
-- Returns: nothing.

local id, finished_at, ended_seconds, result_sha256 = unpack(ARGV)

if redis.call('HGET', job_key(id), 'finished_at') ~= finished_at then return end  -- it was retried or deleted
write_even_if_full()
if result_sha256 ~= '' then redis.call('HSETNX', job_key(id), 'result_sha256', result_sha256) end
if redis.call('EXISTS', part_key(id, 'request'), part_key(id, 'result'), part_key(id, 'report')) > 0 then
    redis.call('ZADD', unarchived_key, 'NX', ended_seconds, id)
end
