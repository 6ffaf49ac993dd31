-- Reads the chain of revisions that a job is in. A revision that failed or was cancelled stands alone.
-- Arguments: the job's id.
-- Returns: the ids of the chain's jobs, from the first to the latest.

local id = ARGV[1]

while previous_job(id) and next_revision(previous_job(id)) == id do id = previous_job(id) end
local chain = {}
while id do
    chain[#chain + 1] = id
    id = next_revision(id)
end
return chain
