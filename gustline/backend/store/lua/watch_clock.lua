-- Notes any jump of the store's clock, so that nothing expires because of one.
-- A jump ahead looks just like time in which no worker ran. So a jump is believed only after a day of running.
-- Arguments: the seconds after which a jump is believed.
-- Returns: nothing.

local believed_after = ARGV[1]
local jumps_key = clock_key .. '-jumps' -- the size and the time of each jump, scored by when it is believed
local least_step = 5 -- each note is a write to disk

local seen, ran = unpack(redis.call('HMGET', clock_key, 'seen', 'ran'))
local step = now - (seen or now)
if seen and math.abs(step) < least_step then return end

write_even_if_full()
ran = tonumber(ran or 0)
if math.abs(step) >= least_jump then
    redis.call('ZADD', jumps_key, ran + believed_after, step .. ' ' .. now)
else
    ran = ran + math.max(step, 0)
end
redis.call('ZREMRANGEBYSCORE', jumps_key, '-inf', ran)
local doubt = 0
for _, jump in ipairs(redis.call('ZRANGE', jumps_key, 0, -1)) do doubt = doubt + string.match(jump, '%S+') end
redis.call('HSET', clock_key, 'seen', now, 'ran', ran, 'doubt', doubt)
