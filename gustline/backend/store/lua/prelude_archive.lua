-- A job's parts and the archive. A job's record has each part's SHA-256, and its `archived` names the parts that have
-- left Redis, such as 'request result report'. This file goes in front of `prelude.lua`.

-- The ids of ended jobs that have parts in Redis, scored by when they ended.
local unarchived_key = prefix .. 'archive:due'
-- The names of files that may be in the archive with no job to name them, scored by when to look into that.
local doomed_key = prefix .. 'archive:doomed'

local part_names = {'request', 'result', 'report'}
local hash_fields = {request = 'fingerprint', result = 'result_sha256', report = 'report_sha256'}
local endings = {request = 'json', result = 'json.gz', report = 'pdf'}

local function part_key(id, part) return prefix .. 'job:' .. id .. ':' .. part end

-- The part's SHA-256, or ''; and whether it is in the archive.
local function find_part(id, part)
    local sha256, archived = unpack(redis.call('HMGET', prefix .. 'job:' .. id, hash_fields[part], 'archived'))
    return sha256 or '', string.find(archived or '', part, 1, true) ~= nil
end

local function file_name(id, part, sha256)
    return 'jobs/' .. string.sub(id, 1, 2) .. '/' .. id .. '/' .. sha256 .. '.' .. endings[part]
end

local function set_archived(id, part, is_archived)
    local archived = {}
    for _, name in ipairs(part_names) do
        local _, is_there = find_part(id, name)
        if name == part then is_there = is_archived end
        if is_there then table.insert(archived, name) end
    end
    if #archived > 0 then
        redis.call('HSET', prefix .. 'job:' .. id, 'archived', table.concat(archived, ' '))
    else
        redis.call('HDEL', prefix .. 'job:' .. id, 'archived')
    end
end

-- Notes the job's archived files for removal. `time` is the store's.
local function doom_files(id, time)
    redis.call('ZREM', unarchived_key, id)
    for _, part in ipairs(part_names) do
        local sha256, is_archived = find_part(id, part)
        if is_archived then redis.call('ZADD', doomed_key, time, file_name(id, part, sha256)) end
    end
end
