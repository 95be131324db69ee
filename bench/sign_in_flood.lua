-- Posts sign-ins, each for a new email and from a new address, and prints how many cost a hash.
local threads = {}
hashed = 0

function setup(thread)
  table.insert(threads, thread)
end

function init()
  math.randomseed(os.time())
end

function request()
  local address = string.format("10.%d.%d.%d", math.random(0, 255), math.random(0, 255), math.random(0, 255))
  local body = string.format('{"email": "%s@example.com", "password": "a guess that is long enough"}', address)
  return wrk.format("POST", nil, {["Content-Type"] = "application/json", ["X-Forwarded-For"] = address}, body)
end

function response(status)
  if status == 401 then hashed = hashed + 1 end
end

function done()
  print(string.format('{"hashed": %d}', threads[1]:get("hashed")))
end
