-- Hides a batch, and leaves its rows for `clear_some.lua` to remove.
-- Arguments: the batch's id; then any audit entry.
-- Returns: 1, or 0 if the batch has a sealed report.

local id, audit_entry = unpack(ARGV)

if redis.call('HEXISTS', batch_key(id), 'sealed') == 1 then return 0 end
local was_there = is_accepted(id)
discard_batch(id)
if audit_entry and was_there then audit(audit_entry) end
return 1
