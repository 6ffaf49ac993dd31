-- Brings an archived part back into Redis, where a worker can read it.
-- Arguments: the job's id; the part's name; its SHA-256; its bytes.
-- Returns: nothing.

local id, part, recalled_sha256, content = unpack(ARGV)

local sha256, is_archived = find_part(id, part)
if not is_archived or sha256 ~= recalled_sha256 then return end
redis.call('SET', part_key(id, part), content)
set_archived(id, part, false)
redis.call('ZADD', unarchived_key, now, id)
redis.call('ZADD', doomed_key, now, file_name(id, part, sha256))
