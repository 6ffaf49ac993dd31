-- The search index. `scripts.py` puts this file after `prelude.lua`.
--
-- Each job has a place, counted up from 1 as jobs are stored, and each 1,024 places are a segment. Within its segment a
-- job is known by its mark: one character of two bytes, from U+0100 on. The keys, all under `search:`, are:
--
--   last          the last place given
--   places        a hash of each job's place, by its id
--   segments      the numbers of the segments that hold a job
--   <n>           a hash. Under each term, and each beginning of a word, are the marks of the jobs that have it. Under
--                 '@' and a mark is that job's entry. '@first' and '@last' bound the days on which its jobs were sent.
--   <n>:states    a letter for each job: its status's first, 'a' if it awaits a seal, 'z' if it is sealed, or '?'
--
-- An entry is the job's id, batch, day, two lists of terms, and project, with tabs between them. A term that begins
-- with '=' is a label, which has no beginnings. `search_index.py` makes the entries.

local SEGMENT_SIZE = 1024
local LABEL_SIGN = ('='):byte()
local places_key = prefix .. 'search:places'
local segments_key = prefix .. 'search:segments'

local function segment_key(segment) return prefix .. 'search:' .. segment end
local function states_key(segment) return segment_key(segment) .. ':states' end
local function segment_and_slot(place) return math.floor(place / SEGMENT_SIZE), place % SEGMENT_SIZE end
local function mark_of(slot) return string.char(196 + math.floor(slot / 64), 128 + slot % 64) end

-- False if the job does not exist.
local function state_of(id)
    local status, report = unpack(redis.call('HMGET', job_key(id), 'status', 'report_sha256'))
    if status ~= 'succeeded' or not report then return status and status:sub(1, 1) end
    if is_sealed(id) then return 'z' end
    if superseding_job(id) then return 's' end
    return 'a'
end

function note_state(id)
    local place = redis.call('HGET', places_key, id)
    if not place then return end
    local segment, slot = segment_and_slot(tonumber(place))
    redis.call('SETRANGE', states_key(segment), slot, state_of(id))
end

local function append_to(lists, name, value)
    local list = lists[name]
    if list then list[#list + 1] = value else lists[name] = {value} end
end

-- An entry's day, and its two lists of terms.
local function parts_of(entry)
    local function tab_after(position) return entry:find('\t', position + 1, true) end
    local before_day = tab_after(tab_after(0))
    local before_own = tab_after(before_day)
    local before_shared = tab_after(before_own)
    return entry:sub(before_day + 1, before_own - 1),
        entry:sub(before_own + 1, before_shared - 1),
        entry:sub(before_shared + 1, tab_after(before_shared) - 1)
end

-- The marks for each field of a segment that these lists of terms are under. What jobs share is taken apart once.
local function marks_by_field(marks_by_terms)
    local marks_by_word, fields = {}, {}
    for terms, list in pairs(marks_by_terms) do
        local marks = table.concat(list)
        for term in terms:gmatch('[^ ]+') do
            if term:byte() == LABEL_SIGN then
                fields[term] = (fields[term] or '') .. marks
            else
                append_to(marks_by_word, term, marks)
            end
        end
    end
    for word, list in pairs(marks_by_word) do
        local marks = table.concat(list)
        for beginning_end in word:gmatch('.[\128-\191]*()') do
            local beginning = word:sub(1, beginning_end - 1)
            fields[beginning] = (fields[beginning] or '') .. marks
        end
    end
    return fields
end

-- Runs a command on many arguments, in parts that `unpack` can take. Returns the replies of one that gives a list.
local function call_in_parts(command, key, arguments)
    local replies = {}
    for first = 1, #arguments, 2000 do
        local reply = redis.call(command, key, unpack(arguments, first, math.min(first + 1999, #arguments)))
        if type(reply) == 'table' then
            for _, value in ipairs(reply) do replies[#replies + 1] = value end
        end
    end
    return replies
end

-- Rewrites each field once, however many jobs have it. `change` takes its marks and these jobs', and gives the new.
local function change_fields(segment, marks_by_terms, change)
    local fields = marks_by_field(marks_by_terms)
    local names, kept, emptied = {}, {}, {}
    for name in pairs(fields) do names[#names + 1] = name end
    for index, stored in ipairs(call_in_parts('HMGET', segment_key(segment), names)) do
        local name = names[index]
        local marks = change(stored or '', fields[name])
        if marks == '' then
            emptied[#emptied + 1] = name
        else
            kept[#kept + 1] = name
            kept[#kept + 1] = marks
        end
    end
    call_in_parts('HSET', segment_key(segment), kept)
    call_in_parts('HDEL', segment_key(segment), emptied)
end

-- Adds jobs whose places follow one another within one segment.
local function add_to_segment(first_place, jobs)
    local segment, first_slot = segment_and_slot(first_place)
    local first_day, last_day = unpack(redis.call('HMGET', segment_key(segment), '@first', '@last'))
    local places, entries, states, marks_by_terms = {}, {}, {}, {}
    for index, job in ipairs(jobs) do
        local mark = mark_of(first_slot + index - 1)
        local day, own_terms, shared_terms = parts_of(job.entry)
        append_to(marks_by_terms, own_terms, mark)
        append_to(marks_by_terms, shared_terms, mark)
        if not first_day or day < first_day then first_day = day end
        if not last_day or day > last_day then last_day = day end
        places[2 * index - 1] = job.id
        places[2 * index] = string.format('%d', first_place + index - 1)
        entries[2 * index - 1] = '@' .. mark
        entries[2 * index] = job.entry
        states[index] = job.state
    end
    redis.call('HSET', places_key, unpack(places))
    redis.call('HSET', segment_key(segment), '@first', first_day, '@last', last_day, unpack(entries))
    redis.call('SETRANGE', states_key(segment), first_slot, table.concat(states))
    redis.call('ZADD', segments_key, segment, segment)
    change_fields(segment, marks_by_terms, function(stored, added) return stored .. added end)
end

-- Gives the next places to jobs, each a table of its `id`, `entry` and `state`.
local function index_jobs(jobs)
    local first_place = redis.call('INCRBY', prefix .. 'search:last', #jobs) - #jobs + 1
    local done = 0
    while done < #jobs do
        local place = first_place + done
        local count = math.min(#jobs - done, SEGMENT_SIZE - place % SEGMENT_SIZE)
        add_to_segment(place, {unpack(jobs, done + 1, done + count)})
        done = done + count
    end
end

local function remove_from_segment(segment, marks_by_terms)
    if redis.call('BITCOUNT', states_key(segment)) == 0 then
        redis.call('UNLINK', segment_key(segment), states_key(segment))
        redis.call('ZREM', segments_key, segment)
        return
    end
    local replacements = {}
    for _, marks in pairs(marks_by_terms) do
        for _, mark in ipairs(marks) do replacements[mark] = '' end
    end
    change_fields(segment, marks_by_terms, function(stored) return (stored:gsub('..', replacements)) end)
end

-- Takes a job's place, entry and state away. Returns its segment, its mark and its entry, or nothing if it has none.
local function take_entry(id)
    local place = redis.call('HGET', places_key, id)
    if not place then return end
    -- This write takes no memory, so a full Redis lets the rest go on.
    redis.call('HDEL', places_key, id)
    local segment, slot = segment_and_slot(tonumber(place))
    local mark = mark_of(slot)
    local entry = redis.call('HGET', segment_key(segment), '@' .. mark)
    if not entry then return end
    redis.call('HDEL', segment_key(segment), '@' .. mark)
    redis.call('SETRANGE', states_key(segment), slot, '\0')
    return segment, mark, entry
end

-- Takes out the first of these jobs, and as many more as can go without holding Redis up. Returns how many. Jobs that
-- go together cost far less than each alone.
function unindex_some(ids)
    local MOST_LETTERS = 5000  -- each is a field to rewrite
    local LETTERS_A_SEGMENT = 250  -- what rewriting a segment's long lists counts for
    local by_segment, count, letters = {}, 0, 0
    while count < #ids and letters < MOST_LETTERS do
        count = count + 1
        local segment, mark, entry = take_entry(ids[count])
        if segment then
            if not by_segment[segment] then
                by_segment[segment] = {}
                letters = letters + LETTERS_A_SEGMENT
            end
            local _, own_terms, shared_terms = parts_of(entry)
            for _, terms in ipairs({own_terms, shared_terms}) do
                if not by_segment[segment][terms] then letters = letters + #terms:gsub('=[^ ]*', '') end
                append_to(by_segment[segment], terms, mark)
            end
        end
    end
    for segment, marks_by_terms in pairs(by_segment) do remove_from_segment(segment, marks_by_terms) end
    return count
end
