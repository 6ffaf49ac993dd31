-- Drops a job's parts from Redis, now that the archive has them. A part that has changed meanwhile stays.
-- Arguments: the job's id; the names of the parts that cannot be moved, with spaces; then each written part's name and
--   its SHA-256.
-- Returns: nothing.

local id, unmovable = unpack(ARGV, 1, 2)

local function swap(part, sha256)
    if not status_of(id) or is_open(id) then return false end
    local is_in_redis = redis.call('EXISTS', part_key(id, part)) == 1
    if is_in_redis and part == 'result' then redis.call('HSETNX', job_key(id), 'result_sha256', sha256) end
    if find_part(id, part) ~= sha256 then return false end
    -- The format keeps an earlier release from taking the part for missing.
    redis.call('HSET', job_key(id), 'format', newest_format)
    set_archived(id, part, true)
    redis.call('DEL', part_key(id, part))
    return true
end

local function has_more_to_move()
    if not status_of(id) or is_open(id) then return false end
    for _, part in ipairs(part_names) do
        local is_movable = not string.find(unmovable, part, 1, true)
        if is_movable and redis.call('EXISTS', part_key(id, part)) == 1 then return true end
    end
    return false
end

write_even_if_full()
for index = 3, #ARGV, 2 do
    local part, sha256 = ARGV[index], ARGV[index + 1]
    if swap(part, sha256) then
        redis.call('ZREM', doomed_key, file_name(id, part, sha256))
    else
        redis.call('ZADD', doomed_key, now, file_name(id, part, sha256))
    end
end
if not has_more_to_move() then redis.call('ZREM', unarchived_key, id) end
