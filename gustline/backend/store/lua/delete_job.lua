-- Deletes a job.
-- Arguments: the job's id; then any audit entry.
-- Returns: 1, or 0 if the job is gone or is sealed. A sealed report is never deleted.

local id, audit_entry = unpack(ARGV)

if not status_of(id) or is_sealed(id) then return 0 end
erase_job(id)
if audit_entry then audit(audit_entry) end
return 1
