-- Makes rows of a run wait again that their worker did not begin. It costs them no attempt.
-- Arguments: the ids of the rows.
-- Returns: nothing.

for _, id in ipairs(ARGV) do
    if status_of(id) == 'running' and not is_calculated(id) then
        release(id)
        pause(id)
    end
end
