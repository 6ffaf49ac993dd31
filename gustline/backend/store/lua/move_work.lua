-- Moves some entries from the lists of work that format 1 kept to those of this format, and drops its messages.
-- Arguments: the most entries to move from each list.
-- Returns: 1 while there may be more to move, and otherwise 0.

local most = ARGV[1]

-- Returns whether there was anything to move.
local function move_some(name)
    local popped = redis.call('ZPOPMIN', prefix .. name, most)
    for index = 1, #popped, 2 do redis.call('ZADD', work_prefix .. name, popped[index + 1], popped[index]) end
    return #popped > 0
end

write_even_if_full()
-- The sweep sends new messages.
redis.call('UNLINK', 'interactive', 'bulk', prefix .. 'waiting:interactive:reached')
for _, name in ipairs({'running', 'waiting:interactive', 'expiring'}) do
    if move_some(name) then return 1 end
end
-- A batch's waiting rows are found only through these lists, so they go before it.
for _, name in ipairs({'turns', 'discarded'}) do
    local id, score = unpack(redis.call('ZRANGE', prefix .. name, 0, 0, 'WITHSCORES'))
    if id then
        if not move_some('waiting:batch:' .. id) then
            redis.call('ZREM', prefix .. name, id)
            redis.call('ZADD', work_prefix .. name, score, id)
        end
        return 1
    end
end
return 0
