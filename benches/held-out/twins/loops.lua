-- The held-out workloads as a Lua programmer would write them: luajit loops.lua NAME SIZE
local arshift, band, bor, bxor, rshift = bit.arshift, bit.band, bit.bor, bit.bxor, bit.rshift
local abs, asin, cos, exp, floor, log = math.abs, math.asin, math.cos, math.exp, math.floor, math.log
local max, min, sin, sqrt, tan = math.max, math.min, math.sin, math.sqrt, math.tan
local loops = {}

-- All the digits, where `print` would give fourteen.
local function whole(number) return string.format("%.0f", number) end

function loops.spectral(n)
  local u, v, sum = {}, {}, 0
  local function multiply(from, to, t)
    for i = 0, n - 1 do
      local s = 0
      for j = 0, n - 1 do s = s + from[j] / ((i + j) * ((i + j + 1) / 2) + i + t * (j - i) + 1) end
      to[i] = s
    end
  end
  for i = 0, n - 1 do u[i] = 1 end
  for _ = 1, 10 do
    multiply(u, v, 0)
    multiply(v, u, 1)
  end
  for i = 0, n - 1 do sum = sum + u[i] end
  return floor(log(sum) * 1e6)
end

function loops.floyd(n)
  local d, x, s = {}, 1, 0
  for i = 1, n do
    d[i] = {}
    for j = 1, n do
      x = x * 16807 % 2147483647
      d[i][j] = 1 + x % 1000
    end
  end
  for k = 1, n do
    for i = 1, n do
      local row, via = d[i], d[k]
      for j = 1, n do
        local t = row[k] + via[j]
        if t < row[j] then row[j] = t end
      end
    end
  end
  for i = 1, n do
    for j = 1, n do s = s + d[i][j] end
  end
  return s
end

function loops.knapsack(n)
  local best, x, room = {}, 3, 20000
  for c = 0, room do best[c] = 0 end
  for _ = 1, n do
    x = (x * 75 + 74) % 65537
    local w = 10 + x % 90
    x = (x * 75 + 74) % 65537
    local v = 1 + x % 500
    for c = room, w, -1 do
      local t = best[c - w] + v
      if t > best[c] then best[c] = t end
    end
  end
  return best[room]
end

function loops.queens(n)
  local columns, up, down, s = {}, {}, {}, 0
  for i = 0, 2 * n do columns[i], up[i], down[i] = false, false, false end
  local function place(r)
    for c = 0, n - 1 do
      if not (columns[c] or up[r + c] or down[n + r - c]) then
        if r == n - 1 then
          s = s + 1
        else
          columns[c], up[r + c], down[n + r - c] = true, true, true
          place(r + 1)
          columns[c], up[r + c], down[n + r - c] = false, false, false
        end
      end
    end
  end
  place(0)
  return s
end

function loops.fft(n)
  local size, re, im, e = 4096, {}, {}, 0
  for z = n, 1, -1 do
    for i = 0, size - 1 do re[i], im[i] = (i * i + z) % 17 - 8, 0 end
    local h = size / 2
    while h >= 1 do
      local c, s = cos(math.pi / h), -sin(math.pi / h)
      for b = 0, size - 1, 2 * h do
        local u, v = 1, 0
        for i = b, b + h - 1 do
          local j = i + h
          local x, y = re[i] - re[j], im[i] - im[j]
          re[i], im[i] = re[i] + re[j], im[i] + im[j]
          re[j], im[j] = x * u - y * v, x * v + y * u
          u, v = u * c - v * s, u * s + v * c
        end
      end
      h = floor(h / 2)
    end
    e = e + abs(re[5]) + abs(im[77])
  end
  return floor(e)
end

function loops.heat(n)
  local side, a, b = 100, {}, {}
  for i = 0, side * side - 1 do
    a[i] = i < side and 100 or 0
    b[i] = a[i]
  end
  for _ = 1, n do
    for y = 1, side - 2 do
      for x = 1, side - 2 do
        local p = y * side + x
        b[p] = a[p] + 0.2 * (a[p - 1] + a[p + 1] + a[p - side] + (a[p + side] - 4 * a[p]))
      end
    end
    a, b = b, a
  end
  return floor(a[side + 50] * 1e4)
end

function loops.search(n)
  local a, m, x, s = {}, 50000, 1, 0
  for i = 0, m - 1 do a[i] = 3 * i + i % 3 end
  for _ = 1, n do
    x = x * 16807 % 2147483647
    local k, low, high = x % 150000, 0, m
    while low < high do
      local middle = floor((low + high) / 2)
      if k > a[middle] then low = middle + 1 else high = middle end
    end
    if a[low] == k then s = s + 1 end
  end
  return s
end

function loops.recaman(n)
  local seen, a, s = {}, 0, 0
  for i = 1, n - 1 do
    if a > i and not seen[a - i] then a = a - i else a = a + i end
    seen[a], s = true, (s + a) % 1000003
  end
  return s
end

function loops.shell(n)
  local a, x, s = {}, 1, 0
  for _ = 1, n do
    for i = 0, 3999 do
      x = (x * 25173 + 13849) % 65536
      a[i] = x
    end
    local gap = 1093
    while gap > 0 do
      for i = gap, 3999 do
        local v, j = a[i], i
        while j >= gap and a[j - gap] > v do a[j], j = a[j - gap], j - gap end
        a[j] = v
      end
      gap = floor(gap / 3)
    end
    s = (s + a[1000]) % 65536
  end
  return s
end

function loops.totient(n)
  local function gcd(a, b)
    while b ~= 0 do a, b = b, a % b end
    return a
  end
  local s = 0
  for i = 1, n do
    for j = 1, i do
      if gcd(i, j) == 1 then s = s + 1 end
    end
  end
  return s % 65536
end

function loops.pendulum(n)
  local q, p, h = 1, 0, 0.001
  for i = 0, n - 1 do
    local f = 0.3 * cos(i * h)
    local a1 = f - sin(q) - 0.2 * p
    local p2 = p + h / 2 * a1
    local a2 = f - sin(q + h / 2 * p) - 0.2 * p2
    local p3 = p + h / 2 * a2
    local a3 = f - sin(q + h / 2 * p2) - 0.2 * p3
    local p4 = p + h * a3
    local a4 = f - sin(q + h * p3) - 0.2 * p4
    q, p = q + h / 6 * (p + 2 * p2 + 2 * p3 + p4), p + h / 6 * (a1 + 2 * a2 + 2 * a3 + a4)
  end
  return "angle=" .. floor(q * 1e6)
end

function loops.luhn(n)
  local doubled, valid = { [0] = 0, 2, 4, 6, 8, 1, 3, 5, 7, 9 }, 0
  for k = 0, n - 1 do
    local rest, sum = 4000000000 + 37 * k, 0
    for place = 0, 9 do
      local digit = rest % 10
      rest = floor(rest / 10)
      sum = sum + (band(place, 1) == 1 and doubled[digit] or digit)
    end
    if sum % 10 == 0 then valid = valid + 1 end
  end
  return "valid=" .. valid
end

function loops.wallis(n)
  local p = 1
  for i = 2, 2 * n, 2 do p = p * (i * i / (i * i - 1)) end
  return floor(p * 2e7)
end

function loops.reverse(n)
  local c = 0
  for i = n, 1, -1 do
    local x, r = i, 0
    repeat r, x = 10 * r + x % 10, floor(x / 10) until x == 0
    if r == i then c = c + 1 end
  end
  return c
end

function loops.josephus(n)
  local p = 0
  for i = 2, n do p = (p + 7) % i end
  return p
end

function loops.henon(n)
  local x, y, s = 0, 0, 0
  for _ = 1, n do
    x, y = 1 - 1.4 * x * x + y, 0.3 * x
    s = s + abs(x)
  end
  return floor(s)
end

function loops.ones(n)
  local s = 0
  for _ = 1, n do
    for i = 1, 60000 do
      local x = i
      while x ~= 0 do x, s = band(x, x - 1), s + 1 end
    end
  end
  return s % 65536
end

function loops.tally(n)
  local counts, x = {}, 0
  for i = 0, 255 do counts[i] = 0 end
  for _ = 1, n * 50000 do
    x = band(x * 141 + 3, 65535)
    local bin = rshift(x, 8)
    counts[bin] = band(counts[bin] + 1, 255)
  end
  return counts[7]
end

function loops.gray(n)
  local sum = 0
  for i = 0, n - 1 do sum = sum + band(bxor(i, rshift(i, 1)), 1023) end
  return "sum=" .. whole(sum)
end

function loops.disc(n)
  local bitmap, s = {}, 0
  for i = 0, 767 do bitmap[i] = 0 end
  for k = 1, n do
    local d = k * 7 % 65536 % 30 + 2
    for y = 0, 63 do
      local v = abs(y - 32)
      if v <= d then
        local w = floor(sqrt(d * d - v * v))
        for x = 48 - w, 48 + w do
          local p = y * 12 + rshift(x, 3)
          bitmap[p] = bxor(bitmap[p], bit.lshift(1, band(x, 7)))
        end
      end
    end
    for p = 0, 767 do
      local m = bitmap[p]
      while m ~= 0 do m, s = band(m, m - 1), s + 1 end
    end
  end
  return s % 65536
end

function loops.cubes(n)
  local hits = 0
  for i = 0, n - 1 do
    local rest = i % 1009
    hits = hits + (rest * rest * rest % 9 == 1 and 2 or 1)
  end
  return "hits=" .. hits
end

function loops.buzz(n)
  local both, answer = 0, ""
  for i = 0, n - 1 do
    answer = i % 3 == 0 and "Fizz" or tostring(i)
    if i % 5 == 0 then answer = answer .. "!Buzz" end
    if answer == "Fizz!Buzz" then both = both + 1 end
  end
  return "both=" .. both .. " last=" .. answer
end

function loops.dates(n)
  local months = { "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec" }
  local alike, long = 0, ""
  for i = 0, n - 1 do
    local d, m, y = i % 30 + 1, floor(i / 30) % 12 + 1, floor(i / 360)
    long = string.format("%d-%s-%d", d, months[m], y)
    if string.format("%d/%d/%d", d, m, y) == string.format("%d/%d/%d", m, d, y) then alike = alike + 1 end
  end
  return "alike=" .. alike .. " last=" .. long
end

function loops.cooling(n)
  local heat, energy = 15.5, 0
  for _ = 1, n do
    heat = heat - 0.002 * (heat - 4.25)
    if heat < 20.5 then heat, energy = heat + 0.0625, energy + 0.001 end
  end
  return "used=" .. floor(energy / n * 1e5 + 0.5)
end

function loops.shots(n)
  local total = 0
  for k = 0, n - 1 do
    local vx, vy, x, y = 20 + k % 100 / 7, 25 + k % 37 / 3, 0, 0
    repeat
      local drag = 0.004 * sqrt(vx * vx + vy * vy)
      vx, vy = vx - 0.01 * drag * vx, vy - 0.01 * (9.81 + drag * vy)
      x, y = x + 0.01 * vx, y + 0.01 * vy
    until y < 0
    total = total + x
  end
  return "range=" .. floor(total / n * 1000 + 0.5)
end

function loops.horner(n)
  local s = 0
  for _ = 1, n do
    for i = 1, 200 do
      local x, y = i / 64, 1
      for k = 12, 1, -1 do y = y * x / k + 1 end
      s = s + floor(y * 10 + 0.5)
    end
  end
  return s % 65536
end

function loops.lengths(n)
  local a, s = {}, 0
  for i = 0, 799 do a[i] = 0.75 + i / 4 end
  for _ = 1, n do
    local t = 0
    for i = 0, 798, 2 do t = sqrt(a[i] * a[i] + a[i + 1] * a[i + 1]) + t end
    s = s + floor(t / 10)
  end
  return s % 65536
end

function loops.swing(n)
  local s = 0
  for _ = 1, n do
    local x, v = 1, 0
    for _ = 1, 50000 do
      v = (v - x * 0.01) * 0.9999
      x = v * 0.01 + x
      if x > 0.75 then s = s + 1 end
    end
  end
  return s % 65536
end

function loops.tickets(n)
  local doors, winner, wins, code = { [0] = "A", "B", "C" }, "B/7/12", 0, ""
  for i = 0, n - 1 do
    code = doors[i % 3] .. "/" .. i * 7 % 20 .. "/" .. floor(i / 20) % 25
    if code == winner then wins = wins + 1 end
  end
  return "wins=" .. wins .. " last=" .. code
end

local function show(...)
  for _, number in ipairs({ ... }) do print(whole(number)) end
end

function loops.boxmuller(n)
  local seed, total = 12345, 0
  for _ = 1, n do
    seed = seed * 16807 % 2147483647
    local r = sqrt(-2 * log(seed / 2147483647))
    seed = seed * 16807 % 2147483647
    local a = 2 * math.pi * (seed / 2147483647)
    local x, y = r * cos(a), r * sin(a)
    total = total + abs(x) + (y * y) ^ (1 / 3)
  end
  show(floor(total))
end

function loops.mercator(n)
  local total = 0
  for i = 0, n - 1 do
    local p = 2.8 * (i / n) - 1.4
    total = total + abs(log(tan(math.pi / 4 + p / 2))) + math.log10(1 / cos(p))
  end
  show(floor(total))
end

function loops.sunlight(n)
  local total, lat, tau = 0, 48 * math.pi / 180, 2 * math.pi
  for i = 0, n - 1 do
    local day = 365 * i / n
    local decl, hour = 0.409 * sin(tau * (day - 81) / 365), tau * day
    local height = asin(sin(lat) * sin(decl) - cos(lat) * cos(decl) * cos(hour))
    local bearing = math.atan2(-sin(hour), -cos(hour) * sin(lat) - tan(decl) * cos(lat))
    total = total + (height > 0.01 and exp(-0.357 * sin(height) ^ -0.678) * max(cos(bearing), 0) or 0)
  end
  show(floor(total))
end

function loops.average(n)
  local seed, mean = 2024, 100
  for i = 0, n - 1 do
    seed = seed * 16807 % 2147483647
    local price = (5000 + seed % 10000) / 100
    mean = mean + (price - mean) / 20
    io.write(string.format("%d\n%.2f\n%.17g\n", i, price, mean))
  end
end

function loops.convert(n)
  for i = 0, n - 1 do
    local c, f, ratio = (i - 4000) / 100, (i * 18 - 40000) / 1000, (i + 23315) / 29315
    io.write(string.format("%.15g C = %.15g F, gas volume %.15g\n", c, f, ratio))
  end
end

function loops.pixels(n)
  local colour, sum = 0x336699, 0
  for _ = 1, n do
    colour = band(colour * 0x43FD + 0xC39EC3, 0xFFFFFF)
    local red, green, blue = band(colour, 0xF80000), band(colour, 0xFC00), band(colour, 0xF8)
    local packed = bor(rshift(red, 8), rshift(green, 5), rshift(blue, 3))
    if packed == 0xF81F then packed = 0 end
    sum = band(sum + packed, 0x3FFFFFFF)
  end
  show(sum)
end

function loops.postage(n)
  local base, per_kilo, total = {3.50, 4.90, 7.00, 12.50, 19.90}, {0.40, 0.75, 1.10, 2.00, 3.20}, 0
  for i = 0, n - 1 do
    local zone, kilos = i % 5 + 1, 1 + i * 7 % 31
    local extra = kilos > 20 and 2.50 or 0
    total = total + floor((base[zone] + per_kilo[zone] * kilos + extra) * 1.20 * 100 + 0.5)
  end
  show(total)
end

function loops.platinum(n)
  local r0, a, b, c, total = 100.0, 3.9083e-3, -5.775e-7, -4.183e-12, 0
  for i = 0, n - 1 do
    local ohms, t = 20 + 80 * i / n, 0
    repeat
      local miss = r0 * (1 + a * t + b * t * t + c * (t - 100) * t * t * t) - ohms
      t = t - miss / (r0 * (a + 2 * b * t))
    until abs(miss) < 1e-7
    total = total + floor((t + 273.15) * 1e3)
  end
  show(total)
end

function loops.roman(n)
  local values = {1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1}
  local signs = {"M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I"}
  local mirrored = {"M", "MC", "D", "DC", "C", "CX", "L", "LX", "X", "XI", "V", "VI", "I"}
  local same, forwards = 0, ""
  for i = 0, n - 1 do
    local left, backwards, k = 1 + i % 3999, "-", 1
    forwards = "-"
    repeat
      if left >= values[k] then
        forwards, backwards, left = forwards .. signs[k], mirrored[k] .. backwards, left - values[k]
      else
        k = k + 1
      end
    until left == 0
    if forwards .. "-" == "-" .. backwards then same = same + 1 end
  end
  print(same, forwards .. "-")
end

function loops.addresses(n)
  local listed, address, host = 0, "", ""
  for i = 0, n - 1 do
    local serial = i * 40503 % 1048576
    local low = band(serial, 255)
    address = string.format("02:1A:7C:%02X:%02X:%02X", rshift(serial, 16), band(rshift(serial, 8), 255), low)
    host = string.format("rack%d-%02X", i % 40, low)
    if address == "02:1A:7C:01:3C:6E" or host == "rack7-81" or host == "rack16-70" then listed = listed + 1 end
  end
  print(listed, address, host)
end

function loops.kalman(n)
  local estimate, variance, squares = 0, 1, 0
  for i = 0, n - 1 do
    local reading, noise = i % 1000 / 300 + i * 37 % 101 / 170, 0.2 + i % 7 / 30
    variance = variance + 0.003
    local gain, surprise = variance / (variance + noise), reading - estimate
    estimate, variance, squares = estimate + gain * surprise, (1 - gain) * variance, squares + surprise * surprise
  end
  show(floor(squares))
end

local seed = 0
local function draw()
  seed = seed * 16807 % 2147483647
  return seed
end
local function uniform() return draw() / 2147483647 end

local word = 0
local function next_word()
  word = band(word * 25173 + 13849, 65535)
  return word
end
local function below(bound) return rshift(next_word() * bound, 16) end

-- An array indexed from 0.
local function filled(count, value)
  local array = {}
  for i = 0, count - 1 do array[i] = value end
  return array
end

-- Patients pass through five stations with queues.
function loops.clinic(n)
  local function station(servers, mean, route)
    for j = 2, 6 do route[j] = route[j] + route[j - 1] end
    return {servers = servers, mean = mean, route = route, busy = 0, head = 0, tail = 0,
      served = 0, length = 0, longest = 0, waited = 0}
  end
  local stations = {
    station(2, 1.4, {0, 85, 0, 0, 10, 5}), station(3, 2.4, {0, 0, 80, 10, 0, 10}),
    station(6, 4.2, {0, 0, 0, 30, 40, 30}), station(2, 4, {0, 0, 70, 0, 0, 30}), station(2, 2.5, {5, 0, 0, 0, 0, 95}),
  }
  local arrived, queued, place, link = filled(1000, 0), filled(1000, 0), filled(1000, 0), filled(1000, 0)
  local times, who, pending = {}, {}, 0
  local function push(time, p)
    pending = pending + 1
    local i = pending
    while i > 1 do
      local j = rshift(i, 1)
      if time >= times[j] then break end
      times[i], who[i] = times[j], who[j]
      i = j
    end
    times[i], who[i] = time, p
  end
  local function pop()
    local now, p, time, last = times[1], who[1], times[pending], who[pending]
    pending = pending - 1
    local i = 1
    while 2 * i <= pending do
      local j = 2 * i
      if j < pending and times[j + 1] < times[j] then j = j + 1 end
      if times[j] >= time then break end
      times[i], who[i] = times[j], who[j]
      i = j
    end
    times[i], who[i] = time, last
    return now, p
  end
  local function serve(s, p, now)
    s.served = s.served + 1
    push(now - s.mean * log(uniform()), p)
  end
  local function join(k, p, now)
    local s = stations[k]
    place[p] = k
    if s.busy < s.servers then
      s.busy = s.busy + 1
      serve(s, p, now)
      return
    end
    link[p], queued[p] = 0, now
    if s.head == 0 then s.head = p else link[s.tail] = p end
    s.tail, s.length = p, s.length + 1
    s.longest = max(s.longest, s.length)
  end
  local stays, arrivals, spare, made, total = filled(200, 0), 0, 0, 0, 0
  seed = 20231
  push(0, 0)
  while pending > 0 do
    local now, p = pop()
    if p == 0 then
      arrivals = arrivals + 1
      if arrivals < n then push(now - log(uniform()), 0) end
      if spare ~= 0 then
        p, spare = spare, link[spare]
      else
        made = made + 1
        p = made
      end
      arrived[p] = now
      join(1, p, now)
    else
      local s = stations[place[p]]
      local first = s.head
      if first ~= 0 then
        s.head, s.length, s.waited = link[first], s.length - 1, s.waited + (now - queued[first])
        serve(s, first, now)
      else
        s.busy = s.busy - 1
      end
      local u, to, route = 100 * uniform(), 1, s.route
      while u >= route[to] do to = to + 1 end
      if to == 6 then
        local stay = now - arrived[p]
        local bin = min(floor(stay), 199)
        total, stays[bin] = total + stay, stays[bin] + 1
        link[p], spare = spare, p
      else
        join(to, p, now)
      end
    end
  end
  local function percentile(percent)
    local bin, count = 0, stays[0]
    while 100 * count < percent * n do
      bin = bin + 1
      count = count + stays[bin]
    end
    return bin
  end
  local waits, longest = 0, 0
  for _, s in ipairs(stations) do
    waits, longest = waits + floor(1000 * (s.waited / s.served)), max(longest, s.longest)
  end
  show(floor(1000 * (total / n)), percentile(50), percentile(90), percentile(99), waits, longest, made)
end

-- A player who weighs squares and replies, against a greedy one.
function loops.reversi(n)
  local compass = {1, 9, 10, 11, -1, -9, -10, -11}
  local quarter = {60, 4, 30, 25, 4, 0, 14, 15, 30, 14, 22, 20, 25, 15, 20, 20}
  local board, saved, weights = filled(100, 0), filled(100, 0), filled(100, 0)
  local function run(move, step, player)
    local length, at, other = 0, move + step, 3 - player
    while board[at] == other do length, at = length + 1, at + step end
    return board[at] == player and length or 0
  end
  local function flips(move, player)
    if board[move] ~= 0 then return 0 end
    local count = 0
    for k = 1, 8 do count = count + run(move, compass[k], player) end
    return count
  end
  local function play(move, player)
    for k = 1, 8 do
      local step = compass[k]
      for i = 1, run(move, step, player) do board[move + i * step] = player end
    end
    board[move] = player
  end
  local function replies(move, player)
    local count = 0
    for i = 11, 88 do saved[i] = board[i] end
    play(move, player)
    for reply = 11, 88 do
      if flips(reply, 3 - player) > 0 then count = count + 1 end
    end
    for i = 11, 88 do board[i] = saved[i] end
    return count
  end
  local function choose(player)
    local choice, best = nil, 0
    for move = 11, 88 do
      local turned = flips(move, player)
      if turned > 0 then
        local score = player == 1 and weights[move] + 200 + below(4) - 3 * replies(move, player)
          or 2 * turned + below(6)
        if score > best then best, choice = score, move end
      end
    end
    return choice
  end
  for i = 0, 7 do
    for j = 0, 7 do weights[10 * i + j + 11] = quarter[4 * min(i, 7 - i) + min(j, 7 - j) + 1] end
  end
  local wins, discs, hash = 0, 0, 0
  word = 2024
  for _ = 1, n do
    for i = 0, 99 do board[i] = 3 end
    for i = 1, 8 do
      for j = 1, 8 do board[10 * i + j] = 0 end
    end
    board[44], board[45], board[54], board[55] = 2, 1, 1, 2
    local player, passes = 1, 0
    while passes < 2 do
      local move = choose(player)
      if move then
        play(move, player)
        hash, passes = band(hash * 31 + move, 65535), 0
      else
        passes = passes + 1
      end
      player = 3 - player
    end
    local black, white = 0, 0
    for i = 11, 88 do
      if board[i] == 1 then black = black + 1 elseif board[i] == 2 then white = white + 1 end
    end
    if black > white then wins = wins + 1 end
    discs = band(discs + black, 65535)
  end
  show(wins, discs, hash)
end

-- Opens cells at random until a path joins top and bottom.
function loops.percolate(n)
  local closed, parent, members = filled(4098, 0), filled(4098, 0), filled(4098, 0)
  local function find(i)
    while parent[i] ~= i do
      local above = parent[parent[i]]
      parent[i] = above
      i = above
    end
    return i
  end
  local function unite(cell, other)
    if members[other] == 0 then return end
    local a, b = find(cell), find(other)
    if a == b then return end
    if members[a] < members[b] then a, b = b, a end
    parent[b], members[a] = a, members[a] + members[b]
  end
  local total = 0
  seed = 99
  for _ = 1, n do
    for i = 0, 4097 do closed[i], parent[i], members[i] = i, i, 0 end
    members[4096], members[4097] = 1, 1
    local k = 0
    repeat
      local j = k + draw() % (4096 - k)
      local cell = closed[j]
      local x = band(cell, 63)
      closed[j], members[cell], k = closed[k], 1, k + 1
      if x ~= 0 then unite(cell, cell - 1) end
      if x ~= 63 then unite(cell, cell + 1) end
      unite(cell, cell < 64 and 4096 or cell - 64)
      unite(cell, cell < 4032 and cell + 64 or 4097)
    until find(4096) == find(4097)
    total = total + k
  end
  show(total)
end

-- The likeliest paths through a hidden Markov model.
function loops.viterbi(n)
  local move, emit, back, score, new = {}, {}, filled(6000, 0), filled(12, 0), filled(12, 0)
  local cost, states = 0, 0
  seed = 31337
  for i = 0, 143 do move[i] = log(uniform()) end
  for i = 0, 95 do emit[i] = 3 * log(uniform()) end
  for _ = 1, n do
    for j = 0, 11 do score[j] = 0 end
    for t = 0, 499 do
      local seen = draw() % 8
      for j = 0, 11 do
        local best, from = score[0] + move[j], 0
        for i = 1, 11 do
          local v = score[i] + move[12 * i + j]
          if v > best then best, from = v, i end
        end
        new[j], back[12 * t + j] = best + emit[8 * j + seen], from
      end
      score, new = new, score
    end
    local k = 0
    for j = 1, 11 do
      if score[j] > score[k] then k = j end
    end
    cost = cost - score[k]
    for t = 499, 0, -1 do states, k = states + k, back[12 * t + k] end
  end
  show(floor(cost), states)
end

-- Knight's tours by Warnsdorff's rule.
function loops.knight(n)
  local leap, free = {14, 18, 31, 33, -14, -18, -31, -33}, filled(256, 0)
  local tours, hash = 0, 0
  for t = 1, n do
    for i = 0, 255 do free[i] = 0 end
    for i = 2, 13 do
      for j = 2, 13 do free[16 * i + j] = 1 end
    end
    local at, length, turn = floor(t % 144 / 12) * 16 + t % 12 + 34, 0, floor(t / 144)
    while at ~= 0 do
      local fewest, choice = 9, 0
      free[at], length, hash = 0, length + 1, band(hash * 5 + at, 65535)
      for i = 0, 7 do
        local to = at + leap[band(turn + i, 7) + 1]
        if free[to] == 1 then
          local exits = 0
          for j = 1, 8 do exits = exits + free[to + leap[j]] end
          if exits < fewest then fewest, choice = exits, to end
        end
      end
      at = choice
    end
    if length == 144 then tours = tours + 1 end
  end
  show(tours, hash)
end

-- Enciphers a buffer again and again, keyed by its own first bytes.
function loops.arcfour(n)
  local s, buffer, sum = filled(256, 0), {}, 0
  for i = 0, 1999 do buffer[i] = band(i * 7, 255) end
  for _ = 1, n do
    local i, j = 0, 0
    for k = 0, 255 do s[k] = k end
    for k = 0, 255 do
      j = band(j + s[k] + buffer[band(k, 15)], 255)
      s[k], s[j] = s[j], s[k]
    end
    j = 0
    for p = 0, 1999 do
      i = band(i + 1, 255)
      local a = s[i]
      j = band(j + a, 255)
      local c = s[j]
      s[i], s[j] = c, a
      local byte = bxor(buffer[p], s[band(a + c, 255)])
      buffer[p], sum = byte, band(sum + byte, 65535)
    end
  end
  show(sum)
end

-- Turns a vector in fixed point.
function loops.cordic(count)
  local angles = {823550, 486170, 256879, 130396, 65451, 32757, 16383, 8192, 4096, 2048, 1024, 512, 256, 128, 64, 32}
  local across, up = 0, 0
  for n = 0, count - 1 do
    local z, x, y = n * 7919 % 3294199 - 1647099, 636751, 0
    for i = 0, 15 do
      local dx, dy = arshift(y, i), arshift(x, i)
      if z < 0 then
        x, y, z = x + dx, y - dy, z + angles[i + 1]
      else
        x, y, z = x - dx, y + dy, z - angles[i + 1]
      end
    end
    across, up = across + x, up + abs(y)
  end
  show(across, up)
end

-- A bank of complex resonators, all driven by one signal.
function loops.phasors(n)
  local re, im, c, s = {}, {}, {}, {}
  for i = 1, 1500 do
    local t = i / 4000
    re[i], im[i], c[i], s[i] = 1, 0, (1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)
  end
  for k = 0, n - 1 do
    local drive = k % 7 - 2
    for i = 1, 1500 do
      local a, b = re[i], im[i]
      re[i], im[i] = a * c[i] - b * s[i], a * s[i] + b * c[i] + drive
    end
  end
  local sum = 0
  for i = 1, 1500 do sum = sum + sqrt(re[i] * re[i] + im[i] * im[i]) end
  show(floor(sum))
end

-- Damps a signal's details through a wavelet transform and its inverse.
function loops.haar(n)
  local x, y, sum = {}, filled(4096, 0), 0
  seed = 555
  for i = 0, 4095 do x[i] = draw() % 1000 end
  for k = 0, n - 1 do
    x[k * 37 % 4096] = draw() % 1000
    for level = 11, 3, -1 do
      local h = bit.lshift(1, level)
      for i = 0, h - 1 do
        local a, b = x[2 * i], x[2 * i + 1]
        y[i], y[h + i] = (a + b) / 2, (a - b) / 2
      end
      for i = 0, 2 * h - 1 do x[i] = y[i] end
    end
    for i = 16, 4095 do x[i] = x[i] * .9999 end
    sum = sum + abs(x[16 + k % 4080])
    for level = 3, 11 do
      local h = bit.lshift(1, level)
      for i = 0, h - 1 do
        local a, b = x[i], x[h + i]
        y[2 * i], y[2 * i + 1] = a + b, a - b
      end
      for i = 0, 2 * h - 1 do x[i] = y[i] end
    end
  end
  show(floor(sum))
end

-- Prices American puts on a binomial tree.
function loops.options(n)
  local price, value, u, growth, sum = {}, {}, 1.01, 1.0001, 0
  local d = 1 / u
  local chance = (growth - d) / (u - d)
  local p, q = chance / growth, (1 - chance) / growth
  for m = 0, n - 1 do
    local strike, x = 80 + m % 41, 100
    for _ = 1, 500 do x = x * d end
    for i = 1, 501 do price[i], value[i], x = x, max(strike - x, 0), x * u * u end
    for t = 500, 1, -1 do
      for i = 1, t do
        local now = price[i] * u
        price[i], value[i] = now, max(q * value[i] + p * value[i + 1], strike - now)
      end
    end
    sum = sum + value[1]
  end
  show(floor(100 * sum))
end

-- Turns the letters of a text through the alphabet.
function loops.caesar(n)
  local plain, turned, hash = {}, filled(4000, 0), 0
  word = 9
  for i = 0, 3999 do plain[i] = below(95) + 32 end
  for t = 1, n do
    local key, count = t % 26, 0
    for i = 0, 3999 do
      local c = plain[i]
      local letter = bor(c, 32) - 97
      if letter >= 0 and letter < 26 then
        c = c + key
        if letter + key > 25 then c = c - 26 end
      end
      turned[i] = c
    end
    for i = 0, 3999 do
      if bor(turned[i], 32) == 101 then count = count + 1 end
    end
    hash = band(hash * 3 + count + turned[t % 4000], 65535)
    plain[t % 4000] = turned[3999 - t % 4000]
  end
  show(hash)
end

-- A shop's stock, day by day.
function loops.shelves(n)
  local stock, lost, demand, delivery, room = filled(2000, 0), filled(2000, 0), {}, {}, {}
  local hash, all_lost = 0, 0
  word = 5
  for i = 0, 2063 do demand[i] = floor(next_word() / 200) end
  for i = 0, 1999 do delivery[i], room[i] = 100 + floor(next_word() / 500), 400 + i end
  for t = 1, n do
    local today, sales = band(t * 7, 63), 0
    for i = 0, 1999 do
      local have, want = stock[i], demand[today + i]
      local sold = min(have, want)
      sales, lost[i] = sales + sold, lost[i] + (want - sold)
      stock[i] = min(have - sold + delivery[i], room[i])
    end
    hash = band(hash * 3 + sales, 65535)
  end
  for i = 0, 1999 do all_lost = all_lost + lost[i] end
  show(hash, all_lost % 65536)
end

-- A twin returns its answer, or prints it and returns nothing.
print(loops[arg[1]](tonumber(arg[2])))
