-- Puts a sound copy of a job's part in the place of a damaged or missing one, unless the job has changed meanwhile.
-- Arguments: the job's id; the part's name; its SHA-256; its bytes.
-- Returns: nothing.

local id, part, sound_sha256, content = unpack(ARGV)

local sha256, is_archived = find_part(id, part)
if is_archived or sha256 ~= sound_sha256 then return end
redis.call('SET', part_key(id, part), content)
if not is_open(id) then redis.call('ZADD', unarchived_key, 'NX', now, id) end
