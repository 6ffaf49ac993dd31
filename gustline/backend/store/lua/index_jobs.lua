-- Adds stored jobs to the search index, even if Redis is full. It passes over any that is there already, or is gone.
-- Arguments: 1 if the jobs are new, or 0 if they are from an older store or a backup; then each job's entry.
-- Returns: nothing.

local are_new = ARGV[1] == '1'

local ids = {}
for index = 2, #ARGV do ids[index - 1] = ARGV[index]:match('^[^\t]*') end

local jobs = {}
for index, place in ipairs(call_in_parts('HMGET', places_key, ids)) do
    local state = not place and state_of(ids[index])
    -- A worker of the first release may yet end an older job, and would not tell the index.
    if not are_new and (state == 'q' or state == 'r') then state = '?' end
    if state then jobs[#jobs + 1] = {id = ids[index], entry = ARGV[index + 1], state = state} end
end
write_even_if_full()
index_jobs(jobs)
