-- wrk -s http_rate.lua URL -- BODIES: posts the lines of BODIES in turn, and prints its counts as JSON.
-- There is no response(), because defining one makes wrk copy every reply into Lua.
local requests, count, last = {}, 0, 0

function init(args)
  for body in io.lines(args[1]) do
    count = count + 1
    requests[count] = wrk.format("POST", nil, nil, body)
  end
end

function request()
  last = last % count + 1
  return requests[last]
end

function done(summary)
  local errors = summary.errors
  print(string.format('{"requests": %d, "microseconds": %d, "bad_statuses": %d, "socket_errors": %d}',
    summary.requests, summary.duration, errors.status,
    errors.connect + errors.read + errors.write + errors.timeout))
end
