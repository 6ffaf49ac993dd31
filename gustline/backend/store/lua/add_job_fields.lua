-- Adds fields to the records of jobs that still exist, even if Redis is full.
-- Arguments: for each field, a job's id, the field's name and its value.
-- Returns: nothing.

write_even_if_full()
for index = 1, #ARGV, 3 do
    local id, name, value = unpack(ARGV, index, index + 2)
    if status_of(id) then redis.call('HSET', job_key(id), name, value) end
end
