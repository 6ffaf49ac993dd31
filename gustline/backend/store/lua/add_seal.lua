-- Seals a job's report. A sealed job never expires, and neither does the batch that holds it. If the archive has the
-- reviewed file it keeps it, since a backup that leaves the archive out may name it.
-- Arguments: the job's id; the SHA-256 of the report that was reviewed; the sealed report, which begins with
--   that one; its SHA-256; the seal's record; the audit entry.
-- Returns: 1, or 0 if the report is not the one reviewed, or the job has been sealed, superseded or deleted.

local id, reviewed_sha256, sealed_report, sealed_sha256, seal, audit_entry = unpack(ARGV)

local function keep_for_ever(key)
    redis.call('HSET', key, 'keep', 0)
    redis.call('HDEL', key, 'expires_at')
    redis.call('ZREM', expiring_key, key)
end

local function log_superseding(earlier)
    local entry = cjson.decode(audit_entry)
    entry.action = 'report superseded'
    entry.subject = earlier
    entry.details = {revision = id, sealed_by = cjson.decode(redis.call('HGET', job_key(earlier), 'seal')).username}
    audit(cjson.encode(entry))
end

local stored_sha256, stored_seal = unpack(redis.call('HMGET', job_key(id), 'report_sha256', 'seal'))
local batch_id = batch_of(id)
if stored_sha256 ~= reviewed_sha256 or stored_seal or superseding_job(id) then return 0 end
if batch_id and not is_accepted(batch_id) then return 0 end

redis.call('SET', part_key(id, 'report'), sealed_report)
set_archived(id, 'report', false)
redis.call('ZADD', unarchived_key, 'NX', now, id)
redis.call('HSET', job_key(id), 'report_sha256', sealed_sha256, 'seal', seal)
note_state(id)
keep_for_ever(job_key(id))
if batch_id then
    keep_for_ever(batch_key(batch_id))
    redis.call('HINCRBY', batch_key(batch_id), 'sealed', 1)
end
audit(audit_entry)
local superseded = link_back_to_seal(id)
if superseded then log_superseding(superseded) end
return 1
