-- Links each sealed revision among some single jobs to the report that it supersedes.
-- Arguments: the sequence number after which to begin; the most jobs to look at.
-- Returns: the sequence number of the last job that it looked at, or false if none was left.

local after, most = unpack(ARGV)

write_even_if_full()
local listed = redis.call('ZRANGEBYSCORE', prefix .. 'jobs', '(' .. after, '+inf', 'WITHSCORES', 'LIMIT', 0, most)
for index = 1, #listed, 2 do
    -- One damaged record must not keep Gustline from starting. `gustline check-store` names it.
    if is_sealed(listed[index]) then pcall(link_back_to_seal, listed[index]) end
end
return listed[#listed] or false
