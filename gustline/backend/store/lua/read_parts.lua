-- Reads one part of some jobs, each with what its record says of it at the same moment.
-- Arguments: the part's name; then the jobs' ids.
-- Returns: for each job, the part's SHA-256 or ''; 1 if it is archived, or 0; and its bytes, or false.

local part = ARGV[1]

local found = {}
for index = 2, #ARGV do
    local sha256, is_archived = find_part(ARGV[index], part)
    table.insert(found, {sha256, is_archived and 1 or 0, redis.call('GET', part_key(ARGV[index], part))})
end
return found
