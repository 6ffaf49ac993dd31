-- Reads what a search needs of the next segments of the index, newest first. It writes nothing, and stops after a
-- bounded amount of work.
-- Arguments: the first segment to read, or '+inf'; the most to read; the first and the last day wanted; the letters of
--   the states wanted, or '' for any; then each clause, which is fields with spaces between them. A job must be under
--   a field of every clause.
-- Returns: the segment at which to go on, or -1 after the last; then, for each segment that may hold such a job, a list
--   of its number, its states, and each clause's marks.

local from, most_segments, first_day, last_day, wanted_states = unpack(ARGV, 1, 5)
local MOST_BYTES = 100000
local BYTES_A_READ = 50  -- what a read counts for, even if it finds nothing

local clauses = {}
for index = 6, #ARGV do
    local fields = {}
    for field in ARGV[index]:gmatch('[^ ]+') do fields[#fields + 1] = field end
    clauses[#clauses + 1] = fields
end

local cost = 0

local function has_wanted_state(states)
    for letter in wanted_states:gmatch('.') do
        if states:find(letter, 1, true) then return true end
    end
    return false
end

local function read(segment)
    local found = {tonumber(segment), ''}
    for _, fields in ipairs(clauses) do
        local marks = ''
        for _, stored in ipairs(redis.call('HMGET', segment_key(segment), unpack(fields))) do
            if stored then marks = marks .. stored end
        end
        cost = cost + BYTES_A_READ + #marks
        if marks == '' then return false end
        found[#found + 1] = marks
    end
    local first, last = unpack(redis.call('HMGET', segment_key(segment), '@first', '@last'))
    if first > last_day or last < first_day then return false end
    if wanted_states ~= '' then
        found[2] = redis.call('GET', states_key(segment))
        if not has_wanted_state(found[2]) then return false end
        cost = cost + #found[2]
    end
    return found
end

local reply = {-1}
local segments = redis.call('ZREVRANGEBYSCORE', segments_key, from, '-inf', 'LIMIT', 0, most_segments + 1)
for index, segment in ipairs(segments) do
    if index > tonumber(most_segments) or cost > MOST_BYTES then
        reply[1] = tonumber(segment)
        break
    end
    local found = read(segment)
    if found then reply[#reply + 1] = found end
end
return reply
