-- Takes or renews a lease, even if Redis is full.
-- Arguments: the lease's key; who asks; its seconds.
-- Returns: 1, or 0 if another holds it.

local key, holder, seconds = unpack(ARGV)

local present = redis.call('GET', key)
-- A lease has longer left than it was given only if the store's clock has been set back.
if present and present ~= holder and redis.call('TTL', key) <= tonumber(seconds) then return 0 end
write_even_if_full()
redis.call('SET', key, holder, 'EX', seconds)
return 1
