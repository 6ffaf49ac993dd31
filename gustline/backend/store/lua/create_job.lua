-- Stores a single job and makes it wait.
-- Arguments: the job's id; its request; its queue; the most jobs that may wait; the seconds to keep it, or 0 for ever;
--   its idempotency digest, or ''; the seconds to remember that; the audit entry; the id of the job that it revises,
--   or ''; the audit entry for that; its entry in the search index; then the record's names and values.
-- Returns: the id of the job that stands for this submission, which is the new one or an earlier one with the same
--   digest. False if the queue is full. If the job to revise has a revision, a list of its latest one's id; if it is
--   gone, an empty list.

local id, request, queue, limit, keep_seconds, idempotency_digest, idempotency_seconds, audit_entry = unpack(ARGV, 1, 8)
local revised, revision_entry, index_entry = unpack(ARGV, 9, 11)
local fields = {unpack(ARGV, 12)}

local earlier = submitted_with(idempotency_digest)
if earlier and status_of(earlier) then return earlier end
if revised ~= '' then
    if not status_of(revised) then return {} end
    if next_revision(revised) then return {latest_revision(revised)} end
end
if redis.call('ZCARD', waiting_key(queue)) >= tonumber(limit) then return false end

redis.call('SET', job_key(id) .. ':request', request)
if idempotency_digest ~= '' then
    redis.call('SET', idempotency_key(idempotency_digest), id, 'EX', idempotency_seconds)
end
redis.call('HSET', job_key(id), 'accepted', now, 'keep', keep_seconds, unpack(fields))
audit(audit_entry)
if revised ~= '' then
    link_revision(revised, id)
    audit(revision_entry)
end
redis.call('ZADD', prefix .. 'jobs', redis.call('INCR', prefix .. 'sequence'), id)
redis.call('ZADD', waiting_key_of(id), now, id)
index_jobs({{id = id, entry = index_entry, state = state_of(id)}})
return id
