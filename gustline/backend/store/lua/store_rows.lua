-- Stores the records and requests of some rows of a batch that is not yet accepted.
-- Arguments: for each row, its id; its request; a JSON list of its record's names and values.
-- Returns: 1 for each row.

local function store_row(id, request, fields_json)
    redis.call('HSET', job_key(id), unpack(cjson.decode(fields_json)))
    redis.call('SET', job_key(id) .. ':request', request)
    return 1
end

return for_each_group(3, store_row)
