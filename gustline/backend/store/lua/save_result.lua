-- Stores the results of jobs whose reports are still to be made. A batch's row then waits for its report. The first
-- result stands, since a report may be being made of it.
-- Arguments: for each job, its id; its result; the result's SHA-256; its figures.
-- Returns: for each job, 1, or 0 if it has ended or is gone.

local function save_result(id, result, sha256, figures)
    if not is_open(id) then return 0 end
    if is_calculated(id) then return 1 end
    local batch_id = batch_of(id)
    if batch_id then release(id) end
    redis.call('SET', job_key(id) .. ':result', result)
    redis.call('HSET', job_key(id), 'result_sha256', sha256, 'figures', figures)
    if batch_id then
        redis.call('HINCRBY', batch_key(batch_id), 'half_way', 1)
        pause(id)
    end
    return 1
end

write_even_if_full()
return for_each_group(4, save_result)
