-- Finds the noted files that can be deleted from the archive: those that no job names, or may come to name.
-- Arguments: the most to look into; the seconds until a file that may yet be named is looked into again.
-- Returns: each such file's name, followed by its score.

local most, pause_seconds = unpack(ARGV)

-- 'named' if a job has the file in the archive, 'wanted' if it has the same bytes in Redis, or false.
local function use_of(name)
    local id, file_sha256 = string.match(name, '^jobs/%w+/(%w+)/(%x+)%.')
    if not id then return false end
    for _, part in ipairs(part_names) do
        local sha256, is_archived = find_part(id, part)
        if sha256 == file_sha256 and is_archived then return 'named' end
        if sha256 == file_sha256 then return 'wanted' end
    end
    return false
end

write_even_if_full()
local due = redis.call('ZRANGEBYSCORE', doomed_key, '-inf', now, 'WITHSCORES', 'LIMIT', 0, most)
local unused = {}
for index = 1, #due, 2 do
    local name = due[index]
    local use = use_of(name)
    if use == 'named' then
        redis.call('ZREM', doomed_key, name)
    elseif use == 'wanted' then
        redis.call('ZADD', doomed_key, now + pause_seconds, name)
    else
        table.insert(unused, name)
        table.insert(unused, due[index + 1])
    end
end
return unused
