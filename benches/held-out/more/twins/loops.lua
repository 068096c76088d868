-- luajit loops.lua NAME SIZE
local band, bor, bxor, bnot, rshift, lshift = bit.band, bit.bor, bit.bxor, bit.bnot, bit.rshift, bit.lshift
local abs, floor, ceil, sqrt, min, max = math.abs, math.floor, math.ceil, math.sqrt, math.min, math.max
local sin, cos, tan, atan, atan2, sinh, cosh = math.sin, math.cos, math.tan, math.atan, math.atan2, math.sinh, math.cosh
local exp, log, log10, pi = math.exp, math.log, math.log10, math.pi
local format, write = string.format, io.write
local function zeros(n) local t = {} for i = 0, n - 1 do t[i] = 0 end return t end
local function round(x) return floor(x + 0.5) end
local function show(...) for _, x in ipairs({...}) do print(type(x) == "number" and format("%.0f", x) or x) end end
local loops = {}

function loops.matchain(n)
  local dims, cost, seed, total = zeros(101), {}, 1, 0
  for i = 0, 99 do cost[i] = zeros(100) end
  for _ = 1, n do
    for i = 0, 100 do
      seed = seed * 16807 % 2147483647
      dims[i] = 5 + seed % 60
    end
    for span = 1, 99 do
      for i = 0, 99 - span do
        local j, best, row = i + span, 1e18, cost[i]
        for k = i, j - 1 do
          local c = row[k] + cost[k + 1][j] + dims[i] * dims[k + 1] * dims[j + 1]
          if c < best then best = c end
        end
        row[j] = best
      end
    end
    total = total + cost[0][99]
  end
  show(total)
end

function loops.midsquare(n)
  local seen, total, longest = {}, 0, 0
  for i = 1, n do
    local x, length = i * 7919 % 1000000, 0
    repeat
      seen[x] = i
      x = floor(x * x / 1000) % 1000000
      length = length + 1
    until seen[x] == i
    total = total + length
    if length > longest then longest = length end
  end
  show(total, longest)
end

function loops.sandpile(n)
  local grid, stack, top, seed, topplings = zeros(1024), {}, 0, 1, 0
  local function grain(c)
    local x, y = band(c, 31), rshift(c, 5)
    if x > 0 and x < 31 and y > 0 and y < 31 then
      local h = grid[c] + 1
      grid[c] = h
      if h == 4 then top = top + 1; stack[top] = c end
    end
  end
  for _ = 1, n * 1000 do
    seed = band(seed * 25173 + 13849, 65535)
    local x = rshift(seed, 8) % 30 + 1
    seed = band(seed * 25173 + 13849, 65535)
    grain((rshift(seed, 8) % 30 + 1) * 32 + x)
    while top > 0 do
      local p = stack[top]
      topplings = topplings + 1
      grid[p] = grid[p] - 4
      if grid[p] < 4 then top = top - 1 end
      grain(p - 1); grain(p + 1); grain(p - 32); grain(p + 32)
    end
  end
  local left = 0
  for i = 0, 1023 do left = left + grid[i] end
  show(topplings % 65536, left)
end

function loops.kaprekar(n)
  local total = 0
  for i = 0, n - 1 do
    local x = i * 37 % 10000
    repeat
      local a, b, c, d = floor(x / 1000), floor(x / 100) % 10, floor(x / 10) % 10, x % 10
      local p, q = min(max(a, b), max(c, d)), max(min(a, b), min(c, d))
      x = 999 * (max(a, b, c, d) - min(a, b, c, d)) + 90 * abs(p - q)
      total = total + 1
    until x == 6174 or x == 0
  end
  show(total)
end

function loops.kmeans(n)
  local seed = 12345
  local function rand()
    seed = seed * 16807 % 2147483647
    return seed / 2147483647
  end
  local blobs, axes, owner = {}, {{}, {}, {}}, {}
  for k = 1, 12 do blobs[k] = {100 * rand(), 100 * rand(), 100 * rand()} end
  for i = 1, n do
    local blob = blobs[floor(12 * rand()) + 1]
    for j = 1, 3 do axes[j][i] = blob[j] + 14 * (-2 + rand() + rand() + rand() + rand()) end
    owner[i] = 0
  end
  for _, axis in ipairs(axes) do
    local mean, spread = 0, 0
    for i = 1, n do mean = mean + axis[i] end
    mean = mean / n
    for i = 1, n do local d = axis[i] - mean; spread = spread + d * d end
    spread = sqrt(spread / n)
    for i = 1, n do axis[i] = (axis[i] - mean) / spread end
  end
  local xs, ys, zs = axes[1], axes[2], axes[3]
  local cx, cy, cz = {xs[1]}, {ys[1]}, {zs[1]}
  local function nearest(i)
    local x, y, z, least, best = xs[i], ys[i], zs[i], 1e30, 0
    for k = 1, #cx do
      local dx, dy, dz = x - cx[k], y - cy[k], z - cz[k]
      local d = dx * dx + dy * dy + dz * dz
      if d < least then least, best = d, k end
    end
    return least, best
  end
  for k = 2, 10 do
    local widest, far = 0, 1
    for i = 1, n do
      local d = nearest(i)
      if d > widest then widest, far = d, i end
    end
    cx[k], cy[k], cz[k] = xs[far], ys[far], zs[far]
  end
  local sx, sy, sz, count, inertia, changes = {}, {}, {}, {}, 0, 0
  for _ = 1, 15 do
    for k = 1, 10 do sx[k], sy[k], sz[k], count[k] = 0, 0, 0, 0 end
    inertia = 0
    for i = 1, n do
      local d, k = nearest(i)
      inertia = inertia + d
      if owner[i] ~= k then changes = changes + 1; owner[i] = k end
      sx[k], sy[k], sz[k], count[k] = sx[k] + xs[i], sy[k] + ys[i], sz[k] + zs[i], count[k] + 1
    end
    for k = 1, 10 do
      local m = count[k]
      if m > 0 then cx[k], cy[k], cz[k] = sx[k] / m, sy[k] / m, sz[k] / m end
    end
  end
  show(floor(100 * inertia), changes, min(unpack(count)), max(unpack(count)))
end

function loops.tiles(n)
  local board, trial, best, line, seed = zeros(16), zeros(16), zeros(16), zeros(16), 7
  local ways = {{0, 4, 1}, {0, 1, 4}, {3, 4, -1}, {12, 1, -4}}
  local function spawn()
    local free = 0
    for i = 0, 15 do
      if board[i] == 0 then line[free] = i; free = free + 1 end
    end
    seed = band(seed * 25173 + 13849, 65535)
    local p = line[rshift(seed, 8) % free]
    seed = band(seed * 25173 + 13849, 65535)
    board[p] = seed < 6554 and 2 or 1
  end
  local function slide(way)
    local moved, gain, first, across, along = false, 0, way[1], way[2], way[3]
    for _ = 1, 4 do
      line[0], line[1], line[2], line[3] = 0, 0, 0, 0
      local filled, last = 0, 0
      for j = 0, 3 do
        local a = board[first + j * along]
        if a ~= 0 then
          if a == last then
            line[filled - 1], gain, last = a + 1, gain + lshift(2, a), 0
          else
            line[filled] = a
            filled, last = filled + 1, a
          end
        end
      end
      for j = 0, 3 do
        local p = first + j * along
        trial[p] = line[j]
        if line[j] ~= board[p] then moved = true end
      end
      first = first + across
    end
    return moved, gain
  end
  local function judge()
    local rating = 1000
    for i = 0, 15 do
      local a = trial[i]
      if a == 0 then rating = rating + 12 end
      if band(i, 3) ~= 0 then rating = rating - abs(a - trial[i - 1]) end
      if i > 3 then rating = rating - abs(a - trial[i - 4]) end
    end
    return rating
  end
  local score, moves, highest = 0, 0, 0
  for _ = 1, n do
    for i = 0, 15 do board[i] = 0 end
    spawn(); spawn()
    repeat
      local top, won = 0, 0
      for k = 1, 4 do
        local moved, gain = slide(ways[k])
        if moved then
          local rating = judge()
          if rating > top then
            top, won = rating, gain
            for i = 0, 15 do best[i] = trial[i] end
          end
        end
      end
      if top > 0 then
        for i = 0, 15 do board[i] = best[i] end
        score, moves = score + won, moves + 1
        spawn()
      end
    until top == 0
    for i = 0, 15 do highest = max(highest, board[i]) end
  end
  show(score % 65536, moves % 65536, 2 ^ highest)
end

function loops.pluck(n)
  local y, v, total = zeros(2001), zeros(2001), 0
  for i = 1, 1999 do y[i] = 1 - abs(i - 1000) / 1000 end
  for _ = 1, n do
    for i = 1, 1999 do v[i] = 0.9999 * v[i] + 0.4 * (y[i - 1] + y[i + 1] - 2 * y[i]) end
    for i = 1, 1999 do y[i] = y[i] + v[i] end
  end
  for i = 1, 1999 do total = total + abs(y[i]) end
  show(floor(1000 * total))
end

function loops.stencil(n)
  local back, sprite, mask, out, sum = {}, {}, {}, zeros(1536), 0
  for i = 0, 1535 do back[i], sprite[i], mask[i] = band(i * 7, 255), band(rshift(i * i, 3), 255), band(i * 37 + 11,
    255) end
  for t = 1, n do
    for i = 0, 1535 do out[i] = bor(band(back[i], bnot(mask[i])), band(sprite[i], mask[i])) end
    for i = 0, 1535 do back[i] = band(out[i] + t, 255) end
    for i = 0, 1535 do sprite[i] = band(sprite[i] + mask[i], 255) end
    sum = sum + out[band(t, 1023)]
  end
  show(sum % 65536)
end

function loops.altitude(n)
  local height, rate, sum = {}, {}, 0
  for i = 0, 1199 do height[i], rate[i] = floor(i * 53 / 7), band(i * 29, 63) end
  for _ = 1, n do
    for i = 0, 1199 do height[i] = min(band(height[i] + rate[i], 16383), 16370) end
    for i = 0, 1199 do sum = sum + height[i] end
  end
  show(sum % 65536)
end

function loops.rainbow(n)
  local total = 0
  for i = 0, n - 1 do
    local b, m, p = (i + 0.5) / n, 1.33 + i % 16 / 1000, i * 0.001
    local s = b / m
    local c, d = sqrt(1 - b * b), sqrt(1 - s * s)
    local r = (c - m * d) / (c + m * d)
    total = total + r * r * abs(sin(40 * d + p)) + b ^ (1 / 3) * cos(p) * cos(p) + log(1 + tan(s)) + log10(2 + c)
  end
  show(floor(total))
end

function loops.catenary(n)
  local a, total = 0, 0
  for k = 1, n do
    if k % 16 == 1 then a = 2 end
    a = a + 0.25
    local x, sum = 0, 0
    for _ = 1, 500 do
      x = x + 0.0078125
      local u = x / a
      local h = cosh(u)
      sum = sum + a * (h - 1) + atan(sinh(u)) + log(a * h)
    end
    total = total + floor(sum)
  end
  show(total % 65536)
end

function loops.bode(n)
  local gain, phase = 0, 0
  for i = 0, n - 1 do
    local w = 10 ^ (4 * i / n - 2)
    local re, im = 1 - w * w, w / 3
    gain = gain + 20 * log10(sqrt(re * re + im * im))
    phase = phase + atan2(im, re) * exp(-w / 50)
  end
  show(round(gain / 10), round(phase))
end

function loops.mortgage(n)
  for i = 1, n do
    local balance, rate = 10000000 + 137900 * (i % 200), (20 + i % 45) / 12000
    local payment = floor(balance * rate + balance / 400)
    for month = 1, 120 do
      local interest = round(balance * rate)
      balance = balance + interest - payment
      write(month, "\n", interest / 100, "\n", balance / 100, "\n")
    end
  end
end

function loops.bases(n)
  local triples = {["0"] = "000", ["1"] = "001", ["2"] = "010", ["3"] = "011", ["4"] = "100", ["5"] = "101",
    ["6"] = "110", ["7"] = "111"}
  for k = 1, n do
    for i = 0, 9999 do
      local v = band(i * k + k, 65535)
      local octal = format("%o", v)
      write(v, " = ", octal, " = ", octal:gsub(".", triples):match("1.*") or "0", "\n")
    end
  end
end

function loops.logger(n)
  local raw = 1
  for i = 0, n - 1 do
    raw = (raw * 75 + 74) % 65537
    write(format("%.15g %d %d %.15g\n", i / 4, i % 8, raw, 1 + raw / 20000))
  end
end

function loops.colours(n)
  local colour, bright, sum = 0xACE1, 0, 0
  for _ = 1, n do
    colour = band(colour * 0x6255 + 0x3619, 0xFFFF)
    local r, g, b = rshift(band(colour, 0xF800), 8), rshift(band(colour, 0x07E0), 3), lshift(band(colour, 0x001F), 3)
    local luma, weight = 0.2990 * r + 0.5870 * g + 0.1140 * b + 1e-4, 0.50
    if luma >= 127.50 then weight, bright = 2.00, bright + 1 end
    sum = band(sum + floor(luma * weight), 0xFFFFFF)
  end
  show(bright, sum)
end

function loops.biquad(n)
  local loud = 0
  for k = 1, n do
    local x, x1, x2, y1, y2, half, j = 1, 0, 0, 0, 0, k % 16 + 6, 0
    for _ = 1, 2000 do
      j = j + 1
      if j == half then j, x = 0, -x end
      local y = 0.0200834 * (x + x2 + 2 * x1) + 1.561018 * y1 - 0.641352 * y2
      x2, x1, y2, y1 = x1, x, y1, y
      if y > 0.5 then loud = loud + 1 end
    end
  end
  show(loud % 65536)
end

function loops.dartboard(n)
  local score = 0
  for k = 1, n do
    local y = -2
    for _ = 1, 128 do
      local x = -2
      for _ = 1, 128 do
        local u, v = 0.8 * x + 0.6 * y, 0.8 * y - 0.6 * x
        local d = sqrt(u * u / 2.9 + v * v / 1.3)
        if d < 0.97 then score = score + 1 end
        if d < 0.41 then score = score + k end
        x = x + 0.03125
      end
      y = y + 0.03125
    end
  end
  show(score % 65536)
end

function loops.foxes(n)
  local rabbits, foxes, mean, dt = 40, 9, 0, 0.01
  for i = 0, n - 1 do
    local eaten = 0.1 * rabbits * foxes
    rabbits = rabbits + dt * (1.1 * rabbits * (1 - rabbits / 90) - eaten)
    foxes = foxes + dt * (0.2 * eaten - 0.4 * foxes)
    if i % 500 == 0 then foxes = foxes * 0.8 end
    mean = mean + rabbits / n
  end
  show(round(mean * 1000), round(foxes * 1000))
end

function loops.bisect(n)
  local total = 0
  for i = 0, n - 1 do
    local volume, low, high = 33 * (i + 0.5) / n, 0, 3.9
    for _ = 1, 24 do
      local depth = (low + high) / 2
      if pi * depth * depth * (6 - depth) / 3 > volume then high = depth else low = depth end
    end
    total = total + low
  end
  show(round(total))
end

function loops.bezier(n)
  local length = 0
  for k = 0, n - 1 do
    local ax, ay, bx, by, px, py = k % 17 / 7, 1 + k % 23 / 9, 3 - k % 11 / 3, k % 13 / 6 - 1, 0, 0
    for i = 1, 100 do
      local t = i / 100
      local u = 1 - t
      local x, y = 3 * u * t * (u * ax + t * bx) + 4 * t * t * t, 3 * u * t * (u * ay + t * by) + t * t * t
      local dx, dy = x - px, y - py
      length = length + sqrt(dx * dx + dy * dy)
      px, py = x, y
    end
  end
  show(round(length))
end

function loops.morse(n)
  local letters = {"E", "T", "A", "N", "I", "M", "S", "O", "R", "K"}
  local codes = {"o", "=", "o=", "=o", "oo", "==", "ooo", "===", "o=o", "=o="}
  local mirrors = {"o", "=", "=o", "o=", "oo", "==", "ooo", "===", "o=o", "=o="}
  local seed, same, last = 5, 0, "none"
  for _ = 1, n do
    seed = seed * 16807 % 2147483647
    local k = seed % 10 + 1
    local word, code, back = letters[k], codes[k], mirrors[k]
    for _ = 1, 2 + floor(seed / 10) % 4 do
      seed = seed * 16807 % 2147483647
      k = seed % 10 + 1
      word, code, back = word .. letters[k], code .. codes[k], mirrors[k] .. back
    end
    if code == back then same, last = same + 1, word end
  end
  show(same, last)
end

function loops.firmware(n)
  local boards, minimum = {"alpha", "bravo", "delta", "kilo", "tango"}, {"2.4.10", "1.12.0", "3.0.7", "2.10.3",
    "1.9.15"}
  local function rank(version)
    local major, minor, patch = version:match("(%d+)%.(%d+)%.(%d+)")
    return tonumber(major) * 1e6 + tonumber(minor) * 1e3 + tonumber(patch)
  end
  local seed, outdated, repeats, previous = 11, 0, 0, "none"
  for _ = 1, n do
    seed = seed * 16807 % 2147483647
    local b = seed % 5 + 1
    local version = format("%d.%d.%d", 1 + floor(seed / 5) % 3, floor(seed / 15) % 14, floor(seed / 210) % 20)
    if rank(version) < rank(minimum[b]) then
      outdated = outdated + 1
      local image = format("%s-%s-to-%s.bin", boards[b], version, minimum[b])
      if image == previous then repeats = repeats + 1 end
      previous = image
    end
  end
  show(outdated, repeats, previous)
end

function loops.modem(n)
  local verbs = {"DIAL", "SEND", "SEND", "HANG", "SEND", "INFO", "DIAL"}
  local state, seed, errors, acks, command, reply = "IDLE", 3, 0, 0, nil, nil
  for _ = 1, n do
    seed = seed * 16807 % 2147483647
    local verb, port, byte = verbs[seed % 7 + 1], floor(seed / 7) % 4, format("%02X", floor(seed / 28) % 256)
    command, reply = "AT+" .. verb .. "=" .. port, "ERROR"
    if verb == "DIAL" and state == "IDLE" then state, reply = "LINK" .. port, "CONNECT:" .. port end
    if verb == "SEND" and state == "LINK" .. port then reply = "ACK:" .. port .. "," .. byte end
    if verb == "HANG" and state ~= "IDLE" then state, reply = "IDLE", "OK" end
    if command == "AT+INFO=0" then reply = "STATE:" .. state end
    if reply == "ERROR" then errors = errors + 1 end
    if reply == "ACK:" .. port .. ",7F" then acks = acks + 1 end
  end
  show(errors, acks, command, reply)
end

function loops.apery(n)
  local total = 0
  for i = n, 1, -1 do total = total + 1 / (i * i * i) end
  show(floor(total * 1e9))
end

function loops.weyl(n)
  local x, count = 0, 0
  for k = 1, n do
    for _ = 1, 50000 do
      x = band(x + 40503, 65535)
      if x < k then count = count + 1 end
    end
  end
  show(count % 65536)
end

function loops.thermistor(n)
  local a, b, c, series, supply, full_scale = 1.129148e-3, 2.34125e-4, 8.76741e-8, 10.0e3, 3.30, 0x0FFF
  local too_cold, too_hot, trim = -5.0, 60.00, {[0] = 0.00, -0.25, 0.10, 0.50}
  local alarms, tenths = 0, 0
  for i = 0, n - 1 do
    local code = 0x100 + i * 37 % 0xE00
    local volts = supply * code / full_scale
    local ln_r = log(series * volts / (supply - volts))
    local celsius = 1 / (a + b * ln_r + c * ln_r * ln_r * ln_r) - 273.15 + trim[band(i, 3)]
    if celsius >= too_cold and celsius <= too_hot then
      tenths = tenths + floor(celsius * 10)
    else
      alarms = alarms + 1
    end
  end
  show(alarms, tenths)
end

function loops.expander(n)
  local pins = {[0] = 0x0001, 0x0002, 0x000C, 0x0030, 0x00C0, 0x0F00, 0x3000, 0x8000}
  local writable, watched, port, seed, signature, interrupts = 0xBFFF, 0x0F0C, 0x00FF, 0xACE1, 0, 0
  for _ = 1, n do
    seed = band(seed * 0x343FD + 0x269EC3, 0x7FFFFFFF)
    local mask, action, before = pins[band(rshift(seed, 16), 7)], band(rshift(seed, 24), 3), port
    if action == 0 then
      port = bor(port, mask)
    elseif action == 1 then
      port = band(port, bnot(mask))
    else
      port = bxor(port, mask)
    end
    port = band(port, writable)
    if band(bxor(port, before), watched) ~= 0 then interrupts = interrupts + 1 end
    signature = (lshift(signature, 1) + port) % 0xFFF1
  end
  show(interrupts, signature, port)
end

function loops.taxi(n)
  local flag_fall, per_km = {2.50, 3.00, 3.80, 5.00, 7.50}, {1.20, 1.45, 1.60, 2.10, 2.40}
  local per_minute, night_rate, minimum, card_fee = 0.40, 1.250, 7.90, 1.5e-2
  local seed, takings, at_minimum = 2024, 0, 0
  for ride = 0, n - 1 do
    seed = seed * 48271 % 2147483647
    local zone, metres, waiting = seed % #flag_fall + 1, 300 + seed % 14983, seed % 11
    local fare = flag_fall[zone] + per_km[zone] * metres * 1e-3 + per_minute * waiting
    local hour = ride % 24
    if hour < 6 or hour >= 22 then fare = fare * night_rate end
    -- The margin stands for the script's rounding to 15 digits, since a fare can be exactly the minimum.
    if fare <= minimum + 1e-9 then fare, at_minimum = minimum, at_minimum + 1 end
    local cents = floor(fare * 100 + 1e-6)
    takings = takings + cents + ceil(cents * card_fee - 1e-6)
  end
  show(takings, at_minimum)
end

function loops.parachute(n)
  local dt, total_time, total_speed = 0.02, 0, 0
  for j = 0, n - 1 do
    local mass, height, speed, area, time = 55 + 50 * j / n, 3000, 0, 0.45, 0
    repeat
      if height <= 800 then area = min(area + 9 * dt, 28) end
      local density = 1.225 * (1 - height / 11300)
      local drag = 0.5 * density * area * speed * speed
      speed = speed + (9.81 - drag / mass) * dt
      height = height - speed * dt
      time = time + dt
    until height <= 0
    total_time, total_speed = total_time + time, total_speed + speed
  end
  show(round(1000 * total_time / n), round(1000 * total_speed / n))
end

function loops.descent(n)
  local points, a, b, c, last_loss = 400, 0, 0, 0, 0
  for pass = 0, n - 1 do
    local da, db, dc, loss = 0, 0, 0, 0
    for i = 0, points - 1 do
      local x = 3 * i / (points - 1)
      local y = 4 * x / (1 + x * x)
      local miss = (a * x + b) * x + c - y
      da, db, dc, loss = da + miss * x * x, db + miss * x, dc + miss, loss + miss * miss
    end
    local rate = 0.01 / (1 + pass / 5000) / points
    a, b, c, last_loss = a - rate * da, b - rate * db, c - rate * dc, loss
  end
  show(round(-1e6 * a), round(1e6 * b), round(1e6 * c), round(1e4 * last_loss))
end

function loops.forecast(n)
  local alpha, beta, damping = 0.3, 0.05, 0.9
  local seed, level, trend, error_sum, worst = 7, 100, 0, 0, 0
  for day = 0, n - 1 do
    seed = seed * 16807 % 2147483647
    local noise, season = seed / 2147483647 - 0.5, abs(day % 365 - 182) / 182
    local sales, expected = 80 + 45 * season + 12 * noise, level + damping * trend
    local miss = abs(sales - expected) / sales
    error_sum = error_sum + miss
    if day >= 30 and miss > worst then worst = miss end
    local previous = level
    level = alpha * sales + (1 - alpha) * expected
    trend = beta * (level - previous) + (1 - beta) * damping * trend
  end
  show(round(1e6 * error_sum / n), round(1e6 * worst), round(1000 * level))
end

function loops.cheque(n)
  local small = {
    "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve", "thirteen",
    "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen",
  }
  local tens = {"ten", "twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"}
  local seed, previous, repeats, watched = 11, "none", 0, 0
  for _ = 1, n do
    seed = seed * 16807 % 2147483647
    local amount = 1 + seed % 9999
    local thousands, hundreds, rest, words = floor(amount / 1000), floor(amount / 100) % 10, amount % 100, "pay"
    if thousands > 0 then words = words .. "-" .. small[thousands] .. "-thousand" end
    if hundreds > 0 then words = words .. "-" .. small[hundreds] .. "-hundred" end
    if rest >= 20 then words, rest = words .. "-" .. tens[floor(rest / 10)], rest % 10 end
    if rest > 0 then words = words .. "-" .. small[rest] end
    if words == previous then repeats = repeats + 1 end
    previous = words
    if words == "pay-five-thousand" or words == "pay-nine-hundred-ninety-nine" then watched = watched + 1 end
  end
  show(repeats, watched, previous)
end

function loops.badges(n)
  local teams = {"ENG", "OPS", "LAB", "HR", "GUEST"}
  local doors = {"lobby", "office", "cleanroom", "server", "dock", "roof"}
  local seed, state, granted, refused, lockdowns, last_refusal = 99, "open", 0, 0, 0, "none"
  for _ = 1, n do
    seed = seed * 48271 % 2147483647
    local team, door = teams[seed % #teams + 1], doors[floor(seed / 7) % #doors + 1]
    local badge, request = format("%s-%04X", team, floor(seed / 100) % 200), team .. "@" .. door
    local reason
    if badge == "ENG-002A" or badge == "GUEST-00B7" then
      reason = "lost"
    elseif state == "locked" and team ~= "OPS" then
      reason = "lockdown"
    elseif not (door == "lobby" or team == "OPS" or door == "office" and team ~= "GUEST"
        or request == "LAB@cleanroom" or request == "ENG@server") then
      reason = "no-access"
    end
    if reason then
      refused, last_refusal = refused + 1, reason .. ":" .. badge .. "/" .. door
      if reason == "lost" then state, lockdowns = "locked", lockdowns + 1 end
    else
      granted = granted + 1
      if request == "OPS@lobby" then state = "open" end
    end
  end
  show(granted, refused, lockdowns, last_refusal)
end

function loops.minefield(n)
  local HIDDEN, OPEN, FLAGGED, BORDER = 0, 1, 2, 3
  local mines, around, view, stack = zeros(324), zeros(324), zeros(324), {}
  local steps = {-19, -18, -17, -1, 1, 17, 18, 19}
  local seed, won, guesses, flags, total = 1, 0, 0, 0, 0
  local opened, lost

  local function pick()
    seed = band(seed * 25173 + 13849, 65535)
    local byte = rshift(seed, 8)
    return (rshift(byte, 4) + 1) * 18 + band(byte, 15) + 1
  end

  local function set_up()
    for i = 0, 323 do mines[i], around[i], view[i] = 0, 0, BORDER end
    for y = 1, 16 do
      for x = 1, 16 do view[y * 18 + x] = HIDDEN end
    end
    local laid = 0
    while laid < 40 do
      local p = pick()
      if mines[p] == 0 and p ~= 152 then mines[p], laid = 1, laid + 1 end
    end
    for p = 19, 304 do
      if mines[p] == 1 then
        for j = 1, 8 do
          local q = p + steps[j]
          around[q] = around[q] + 1
        end
      end
    end
  end

  local function open(p)
    if mines[p] == 1 then lost = true return end
    view[p], opened, stack[1] = OPEN, opened + 1, p
    local top = 1
    while top > 0 do
      local cell = stack[top]
      top = top - 1
      if around[cell] == 0 then
        for k = 1, 8 do
          local q = cell + steps[k]
          if view[q] == HIDDEN then
            view[q], opened, top = OPEN, opened + 1, top + 1
            stack[top] = q
          end
        end
      end
    end
  end

  local function sweep()
    local progress = false
    for i = 19, 304 do
      local number = around[i]
      if view[i] == OPEN and number > 0 then
        local hidden, flagged = 0, 0
        for j = 1, 8 do
          local state = view[i + steps[j]]
          if state == HIDDEN then hidden = hidden + 1 elseif state == FLAGGED then flagged = flagged + 1 end
        end
        if hidden > 0 and flagged == number then
          for j = 1, 8 do
            if view[i + steps[j]] == HIDDEN then open(i + steps[j]) end
          end
          progress = true
        elseif hidden > 0 and hidden + flagged == number then
          for j = 1, 8 do
            if view[i + steps[j]] == HIDDEN then view[i + steps[j]], flags = FLAGGED, flags + 1 end
          end
          progress = true
        end
      end
    end
    return progress
  end

  for _ = 1, n do
    set_up()
    opened, lost = 0, false
    open(152)
    while not lost and opened < 216 do
      if not sweep() then
        local p
        repeat p = pick() until view[p] == HIDDEN
        guesses = guesses + 1
        open(p)
      end
    end
    if not lost then won = won + 1 end
    total = total + opened
  end
  show(won % 65536, guesses % 65536, flags % 65536, total % 65536)
end

-- Deals puzzles from shuffled grids, fills in the cells with one candidate, and backtracks over the rest.
function loops.sudoku(n)
  local grid, dealt, empty, digits, rows, columns = zeros(81), zeros(81), zeros(81), zeros(9), zeros(9), zeros(9)
  local in_row, in_column, in_box = zeros(100), zeros(100), zeros(100)
  local seed, singles, tries, easy, same, checksum = 12345, 0, 0, 0, 0, 0

  local function random(below)
    seed = seed * 16807 % 2147483647
    return seed % below
  end

  local function shuffle(t, first, count)
    for left = count, 2, -1 do
      local i, j = first + left - 1, first + random(left)
      t[i], t[j] = t[j], t[i]
    end
  end

  local function locate(c)
    return 10 * floor(c / 9), 10 * (c % 9), 10 * (3 * floor(c / 27) + floor(c % 9 / 3))
  end
  local function is_free(x, y, z, d) return in_row[x + d] == 0 and in_column[y + d] == 0 and in_box[z + d] == 0 end
  local function place(c, x, y, z, d) grid[c], in_row[x + d], in_column[y + d], in_box[z + d] = d, 1, 1, 1 end

  local function deal()
    for i = 0, 8 do digits[i], rows[i], columns[i] = i + 1, i, i end
    shuffle(digits, 0, 9)
    for k = 0, 6, 3 do
      shuffle(rows, k, 3)
      shuffle(columns, k, 3)
    end
    for i = 0, 99 do in_row[i], in_column[i], in_box[i] = 0, 0, 0 end
    for c = 0, 80 do
      local row = rows[floor(c / 9)]
      local d = digits[(3 * (row % 3) + floor(row / 3) + columns[c % 9]) % 9]
      dealt[c], grid[c] = d, 0
      if random(100) >= 58 then
        local x, y, z = locate(c)
        place(c, x, y, z, d)
      end
    end
  end

  local function fill_singles()
    repeat
      local progress = false
      for c = 0, 80 do
        if grid[c] == 0 then
          local x, y, z = locate(c)
          local count, last = 0, 0
          for d = 1, 9 do
            if is_free(x, y, z, d) then count, last = count + 1, d end
          end
          if count == 1 then
            place(c, x, y, z, last)
            progress, singles = true, singles + 1
          end
        end
      end
    until not progress
  end

  local function search(count)
    local p = 0
    while p < count do
      local c = empty[p]
      local x, y, z = locate(c)
      local d = grid[c]
      if d ~= 0 then grid[c], in_row[x + d], in_column[y + d], in_box[z + d] = 0, 0, 0, 0 end
      repeat d = d + 1 until d == 10 or is_free(x, y, z, d)
      if d == 10 then
        p = p - 1
      else
        place(c, x, y, z, d)
        tries, p = tries + 1, p + 1
      end
    end
  end

  for _ = 1, n do
    deal()
    fill_singles()
    local count = 0
    for c = 0, 80 do
      if grid[c] == 0 then empty[count], count = c, count + 1 end
    end
    if count == 0 then easy = easy + 1 else search(count) end
    local is_same = true
    for c = 0, 80 do
      is_same = is_same and grid[c] == dealt[c]
      checksum = (checksum * 31 + grid[c]) % 1000003
    end
    if is_same then same = same + 1 end
  end
  show(singles, tries, easy, same, checksum)
end

-- Trains a network of 4 inputs, 12 hidden units and 3 outputs on 800 points, and tests it on 200 after each epoch.
function loops.neurons(n)
  local inputs, classes, order, inner, outer = {}, {}, {}, {}, {}
  local hidden, outputs, misses, raw, seed = zeros(12), zeros(3), zeros(3), zeros(4), 2718

  local function random()
    seed = seed * 16807 % 2147483647
    return seed
  end
  local function centred() return random() / 2147483647 - 0.5 end

  local function forward(x)
    for j = 0, 11 do
      local weights = inner[j]
      local sum = weights[4]
      for k = 0, 3 do sum = sum + weights[k] * x[k] end
      hidden[j] = sum / (1 + abs(sum))
    end
    for c = 0, 2 do
      local weights = outer[c]
      local sum = weights[12]
      for j = 0, 11 do sum = sum + weights[j] * hidden[j] end
      outputs[c] = sum
    end
  end

  local function backward(x, rate)
    for j = 0, 11 do
      local blame, weights = 0, inner[j]
      for c = 0, 2 do
        local row = outer[c]
        blame = blame + misses[c] * row[j]
        row[j] = row[j] - rate * misses[c] * hidden[j]
      end
      local slope = 1 - abs(hidden[j])
      local change = rate * blame * slope * slope
      for k = 0, 3 do weights[k] = weights[k] - change * x[k] end
      weights[4] = weights[4] - change
    end
    for c = 0, 2 do outer[c][12] = outer[c][12] - rate * misses[c] end
  end

  for i = 0, 999 do
    local x = zeros(4)
    for k = 0, 3 do
      raw[k] = centred()
      x[k] = (k + 1) * raw[k] + k
    end
    local v = raw[0] * raw[0] + raw[1] * raw[1] + raw[2] * raw[3]
    inputs[i], classes[i], order[i] = x, v < 0.08 and 0 or v < 0.22 and 1 or 2, i
  end
  for k = 0, 3 do
    local sum, squares = 0, 0
    for i = 0, 999 do
      local v = inputs[i][k]
      sum, squares = sum + v, squares + v * v
    end
    local mean = sum / 1000
    local deviation = sqrt(squares / 1000 - mean * mean)
    for i = 0, 999 do inputs[i][k] = (inputs[i][k] - mean) / deviation end
  end
  for j = 0, 11 do
    inner[j] = {}
    for k = 0, 4 do inner[j][k] = centred() end
  end
  for c = 0, 2 do
    outer[c] = {}
    for j = 0, 12 do outer[c][j] = centred() end
  end

  local loss, right, most, total = 0, 0, 0, 0
  for epoch = 0, n - 1 do
    local rate = 0.05 / (1 + epoch / 50)
    for left = 800, 2, -1 do
      local j = random() % left
      order[j], order[left - 1] = order[left - 1], order[j]
    end
    loss, right = 0, 0
    for p = 0, 799 do
      local i = order[p]
      forward(inputs[i])
      for c = 0, 2 do
        local miss = outputs[c] - (c == classes[i] and 1 or 0)
        misses[c], loss = miss, loss + miss * miss
      end
      backward(inputs[i], rate)
    end
    for i = 800, 999 do
      forward(inputs[i])
      local best = 0
      for c = 1, 2 do
        if outputs[c] > outputs[best] then best = c end
      end
      if best == classes[i] then right = right + 1 end
    end
    total, most = total + right, max(most, right)
  end
  show(floor(loss * 1000), right, most, total)
end

-- Adds each day's rain to 2000 gauges, and counts the heavy falls.
function loops.rainfall(n)
  local rain, gauge, seed, wet, total = {}, zeros(2000), 7, 0, 0
  for i = 0, 3999 do
    seed = seed * 16807 % 2147483647
    rain[i] = seed % 60
  end
  for day = 0, n - 1 do
    local offset, heavy = day * 37 % 2000, 20 + day % 30
    for i = 0, 1999 do gauge[i] = gauge[i] + rain[offset + i] end
    for i = 0, 1999 do
      if rain[offset + i] > heavy then wet = wet + 1 end
    end
  end
  for i = 0, 1999 do total = total + gauge[i] end
  show(total, wet, gauge[777])
end

-- Moves 1500 prices in cents each day, and values the holdings.
function loops.portfolio(n)
  local shares, price, beta, seed, value, best, check = {}, {}, {}, 99, 0, 0, 0
  for i = 1, 1500 do
    seed = seed * 48271 % 2147483647
    shares[i], price[i], beta[i] = 1 + seed % 200, 5000 + seed % 9001, seed % 7 - 3
  end
  for day = 0, n - 1 do
    local market = day % 5 - 2
    for i = 1, 1500 do price[i] = price[i] + market * beta[i] + (day % 3 - 1) end
    value = 0
    for i = 1, 1500 do value = value + shares[i] * price[i] end
    if value > best then best = value end
    check = (check * 3 + value) % 1000003
  end
  show(value, best, check)
end

-- Takes the cosine between each query and 100 documents of 256 numbers.
function loops.similarity(n)
  local documents, query, seed, total, close = {}, {}, 2024, 0, 0
  for d = 0, 99 do
    documents[d] = {}
    for i = 1, 256 do
      seed = seed * 16807 % 2147483647
      documents[d][i] = seed / 2147483647 - 0.5
    end
  end
  for q = 0, n - 1 do
    local a, b, w, norm = documents[q % 100], documents[(q * 7 + 3) % 100], q % 11 / 10, 0
    for i = 1, 256 do query[i] = w * a[i] + (1 - w) * b[i] end
    for i = 1, 256 do norm = norm + query[i] * query[i] end
    for d = 0, 99 do
      local document, dot, squares = documents[d], 0, 0
      for i = 1, 256 do
        dot, squares = dot + query[i] * document[i], squares + document[i] * document[i]
      end
      local cosine = dot / sqrt(norm * squares)
      total = total + cosine * cosine
      if cosine > 0.1 then close = close + 1 end
    end
  end
  show(round(total * 1000), close)
end

-- Grows and grazes the grass of 3000 plots, whose roots follow it.
function loops.pasture(n)
  local grass, rate, roots = {}, {}, {}
  for i = 0, 2999 do grass[i], rate[i], roots[i] = 0.2 + i % 17 / 40, 0.05 + i % 29 / 500, 0.3 end
  for day = 0, n - 1 do
    local grazing = 0.01 + day % 20 / 1000
    for i = 0, 2999 do
      local x = grass[i]
      grass[i] = x + (rate[i] * x * (1 - x) - grazing * x)
    end
    for i = 0, 2999 do roots[i] = 0.98 * roots[i] + 0.02 * grass[i] end
  end
  show(round(grass[5] * 1e6), round(grass[2999] * 1e6), round(roots[1234] * 1e6))
end

function loops.overlay(n)
  local background, mask, layer, frame, trail, seed, check = {}, {}, {}, zeros(768), zeros(768), 1, 0
  for i = 0, 1535 do
    seed = band(seed * 25173 + 13849, 65535)
    background[i] = rshift(seed, 8)
  end
  for i = 0, 767 do
    seed = band(seed * 25173 + 13849, 65535)
    mask[i] = rshift(seed, 8)
    layer[i] = band(i * 7, bnot(mask[i]), 255)
  end
  for j = 1, n do
    local offset = j % 768
    for i = 0, 767 do frame[i] = bor(band(background[offset + i], mask[i]), layer[i]) end
    for i = 0, 767 do trail[i] = rshift(frame[i] + trail[i], 1) end
  end
  for i = 0, 767 do check = band(check * 31 + trail[i], 65535) end
  show(check)
end

-- Finds a longest rising run in each shuffle of 5000 cards, by dealing them into piles.
function loops.patience(n)
  local cards, tops, before, seed, total, check = zeros(5000), zeros(5000), zeros(5000), 31337, 0, 0
  for _ = 1, n do
    for i = 0, 4999 do cards[i] = i end
    for left = 5000, 2, -1 do
      seed = seed * 16807 % 2147483647
      local j = seed % left
      cards[left - 1], cards[j] = cards[j], cards[left - 1]
    end
    local piles = 0
    for i = 0, 4999 do
      local card, low, high = cards[i], 0, piles
      while low < high do
        local middle = floor((low + high) / 2)
        if cards[tops[middle]] < card then low = middle + 1 else high = middle end
      end
      tops[low], before[i] = i, low > 0 and tops[low - 1] or -1
      if low == piles then piles = piles + 1 end
    end
    total = total + piles
    local k = tops[piles - 1]
    while k >= 0 do check, k = (check * 31 + cards[k]) % 1000003, before[k] end
  end
  show(total, check)
end

-- Averages the light behind six slits over a range of angles.
function loops.grating(n)
  local total, decibels, spread = 0, 0, 0
  for i = 0, n - 1 do
    local angle = 0.01 + 1.2 * ((i + 0.5) / n)
    local u = pi * sin(angle)
    local b, g = 2.3 * u, 7.1 * u
    local field = (sin(b) / b) * (sin(6 * g) / (6 * sin(g)))
    local light = field * field * cos(angle)
    total, decibels, spread = total + light, decibels + 10 * log10(light + 1e-6), spread + sqrt(light) * tan(angle)
  end
  show(round(1e8 * (total / n)), round(-1e4 * (decibels / n)), round(1e8 * (spread / n)))
end

-- Counts elections of 7 candidates and 501 voters by plurality, Borda, instant runoff, Schulze and D'Hondt.
function loops.ballots(n)
  local xs, ys, distance, tally, quotient = zeros(7), zeros(7), zeros(7), zeros(7), zeros(7)
  local first, borda, out, seats, prefer, path = zeros(7), zeros(7), {}, zeros(7), zeros(49), zeros(49)
  local papers, seed = {}, 1848
  local rounds, by_plurality, by_borda, by_runoff, leader_seats, check = 0, 0, 0, 0, 0, 0
  for v = 1, 501 do papers[v] = zeros(7) end

  local function random()
    seed = seed * 16807 % 2147483647
    return seed
  end

  local function best(scores)
    local winner = 0
    for c = 1, 6 do
      if scores[c] > scores[winner] then winner = c end
    end
    return winner
  end

  local function opinion()
    local s = random()
    return s % 500 + floor(s / 500) % 500
  end

  local function vote(paper)
    local x = opinion()
    local y = opinion()
    for c = 0, 6 do
      local d, j = abs(x - xs[c]) + abs(y - ys[c]) + random() % 200, c
      while j > 0 and d < distance[j - 1] do
        distance[j], paper[j] = distance[j - 1], paper[j - 1]
        j = j - 1
      end
      distance[j], paper[j] = d, c
    end
  end

  local function count(paper)
    first[paper[0]] = first[paper[0]] + 1
    for i = 0, 5 do
      local c = paper[i]
      borda[c] = borda[c] + 6 - i
      for j = i + 1, 6 do
        local k = 7 * c + paper[j]
        prefer[k] = prefer[k] + 1
      end
    end
  end

  local function runoff()
    while true do
      for c = 0, 6 do tally[c] = 0 end
      for v = 1, 501 do
        local paper, i = papers[v], 0
        while out[paper[i]] do i = i + 1 end
        tally[paper[i]] = tally[paper[i]] + 1
      end
      rounds = rounds + 1
      local pick = best(tally)
      if tally[pick] > 250 then return pick end
      for c = 0, 6 do
        if not out[c] and tally[c] < tally[pick] then pick = c end
      end
      out[pick] = true
    end
  end

  local function schulze()
    for i = 0, 48 do path[i] = prefer[i] > 250 and prefer[i] or 0 end
    for k = 0, 6 do
      for i = 0, 6 do
        for j = 0, 6 do path[7 * i + j] = max(path[7 * i + j], min(path[7 * i + k], path[7 * k + j])) end
      end
    end
    for i = 0, 6 do
      tally[i] = 0
      for j = 0, 6 do
        if path[7 * i + j] > path[7 * j + i] then tally[i] = tally[i] + 1 end
      end
    end
    return best(tally)
  end

  for _ = 1, n do
    for c = 0, 6 do
      xs[c] = random() % 1000
      ys[c] = random() % 1000
      first[c], borda[c], out[c], seats[c] = 0, 0, false, 0
    end
    for i = 0, 48 do prefer[i] = 0 end
    for v = 1, 501 do vote(papers[v]) end
    for v = 1, 501 do count(papers[v]) end
    local leader, favourite, survivor = best(first), best(borda), runoff()
    local winner = schulze()
    for _ = 1, 25 do
      for c = 0, 6 do quotient[c] = first[c] / (seats[c] + 1) end
      local c = best(quotient)
      seats[c] = seats[c] + 1
    end
    if leader == winner then by_plurality = by_plurality + 1 end
    if favourite == winner then by_borda = by_borda + 1 end
    if survivor == winner then by_runoff = by_runoff + 1 end
    leader_seats, check = leader_seats + seats[leader], (check * 7 + winner) % 1000003
  end
  show(rounds, by_plurality, by_borda, by_runoff, leader_seats, check)
end

function loops.timetable(n)
  local departure = 300
  for trip = 1, n do
    departure = (departure + 7) % 1440
    io.write("trip ", trip, "\n")
    local minute, metres = departure, 0
    for stop = 1, 24 do
      local gap = (trip + stop * 3) % 65536 % 5 + 2
      minute, metres = (minute + gap) % 1440, metres + gap * 410
      io.write(format("%d %dh%02d %d\n", stop, floor(minute / 60), minute % 60, metres))
    end
  end
end

function loops.glucose(n)
  local sugar, action, insulin, gut, peak, area = 92.5, 0, 7.3, 0, 0, 0
  for day = 0, n - 1 do
    for meal = 0, 2 do
      gut = gut + 95.5 + 11.25 * ((day + 2 * meal) % 7)
      for _ = 1, 480 do
        local uptake = 0.021 * gut
        gut = gut - uptake
        sugar = sugar + uptake - 0.028 * (sugar - 90) - action * sugar
        action = action - 0.025 * action + 0.000013 * (insulin - 7)
        insulin = insulin - 0.14 * (insulin - 7) + 0.09 * max(sugar - 95, 0)
        peak, area = max(peak, sugar), area + sugar / 1440
      end
    end
  end
  show(round(peak * 1000), round(area / n * 1000), round(sugar * 1000))
end

function loops.pursuit(n)
  local dt, hx, hy, x, y, gaps = 0.01, 50, 0, 3.5, -1.25, 0
  for i = 0, n - 1 do
    hx = hx - 0.2 * hy * dt
    hy = hy + 0.2 * hx * dt
    local dx, dy = hx - x, hy - y
    local gap, speed = sqrt(dx * dx + dy * dy), 6.5 + i % 1000 / 400
    x, y, gaps = x + speed * dt * dx / gap, y + speed * dt * dy / gap, gaps + gap
  end
  show(round(1000 * gaps / n), round(1000 * sqrt(x * x + y * y)))
end

function loops.loadcell(n)
  local offset, vref, gain, sensitivity = 0x01F400, 2.50, 128.0, 2.0e-3
  local drift = {[0] = 0.00, 1.5e-4, -2.0e-4, 0.50e-3}
  local raw, status, heavy, grams = 0x00ACE1, 0x00, 0, 0
  for i = 0, n - 1 do
    raw = band(raw * 0x0343FD + 0x269EC3, 0x7FFFFF)
    local volts, cell = (raw - offset) * vref / 0x800000 / gain, band(i, 3)
    local kg = volts / (sensitivity * 5.00) * 20.0 * (1.0 + drift[cell])
    local limit, flag = cell == 0 and 2.0e1 or 31.50, 0x01
    if kg > limit then flag, heavy = 0x80, heavy + 1 end
    status = band(bxor(lshift(status, 1), flag, rshift(status, 7)), 0xFF)
    grams = grams + floor(kg * 1e3 + 0.50)
  end
  show(heavy, grams, status)
end

function loops.notation(n)
  local files = {"a", "b", "c", "d", "e", "f", "g", "h"}
  local pieces = {"pawn", "pawn", "pawn", "N", "B", "R", "Q", "K"}
  local seed, side, square, previous, pair = 1972, "white", "a1", "none", ""
  local recaptures, promotions, famous = 0, 0, 0
  for _ = 1, n do
    seed = seed * 16807 % 2147483647
    local piece, rank, luck = pieces[seed % 8 + 1], floor(seed / 64) % 8 + 1, floor(seed / 512) % 20
    local target = files[floor(seed / 8) % 8 + 1] .. rank
    local move = target
    if luck < 5 then
      move = "x" .. move
      if target == square then recaptures = recaptures + 1 end
    end
    if piece ~= "pawn" then
      move = piece .. move
    else
      local place = side .. "-" .. rank
      if place == "white-8" or place == "black-1" then move, promotions = move .. "=Q", promotions + 1 end
    end
    if luck == 0 or luck == 19 then move = move .. "+" end
    pair = previous .. "/" .. move
    if pair == "e4/c5" or pair == "d4/Nf6" or move == "Bxh7+" then famous = famous + 1 end
    previous, square, side = move, target, side == "white" and "black" or "white"
  end
  show(recaptures, promotions, famous, pair)
end

function loops.tennis(n)
  local names = {[0] = "Abara", "Bianchi", "Costa", "Dufour", "Eklund", "Fujita", "Grant", "Horvat"}
  local first_in, serve = {[0] = 62, 58, 66, 55, 70, 61, 57, 64}, {[0] = 74, 78, 69, 81, 66, 72, 76, 70}
  local returns, courts = {[0] = 5, 2, 8, 0, 9, 6, 3, 7}, {"hard", "clay", "hard", "grass"}
  local seed, points, aces, doubles, deuces, breaks, tiebreaks, bagels, comebacks = 1877, 0, 0, 0, 0, 0, 0, 0, 0
  local longest, longest_match, holder, streak, best_streak, best_player = 0, "none", 0, 0, 0, "nobody"
  for match = 0, n - 1 do
    seed = seed * 16807 % 2147483647
    local home, away, server = holder, (holder + 1 + seed % 7) % 8, floor(seed / 7) % 2
    local court = courts[floor(match / 50) % #courts + 1]
    local pace = court == "clay" and -4 or court == "grass" and 3 or 0
    local home_sets, away_sets, played, winner, opener = 0, 0, 0, 0, nil

    repeat
      local home_games, away_games = 0, 0
      for _ = 1, 13 do
        local needed, home_points, away_points = 4, 0, 0
        if home_games == 6 and away_games == 6 then needed, tiebreaks = 7, tiebreaks + 1 end
        repeat
          local side = server
          if needed == 7 then side = (server + floor((home_points + away_points + 1) / 2)) % 2 end
          local s, r = home, away
          if side == 1 then s, r = away, home end
          seed = seed * 16807 % 2147483647
          local roll, chance = floor(seed / 100) % 100, serve[s] - returns[r] + pace
          if seed % 100 < first_in[s] then
            if roll < 11 then aces = aces + 1 end
          else
            chance = chance - 17
            if roll >= 91 then doubles = doubles + 1 end
          end
          winner = roll < chance and side or 1 - side
          played, home_points, away_points = played + 1, home_points + 1 - winner, away_points + winner
          local most, lead = max(home_points, away_points), abs(home_points - away_points)
          if needed == 4 and lead == 0 and most >= 3 then deuces = deuces + 1 end
        until most >= needed and lead >= 2
        if needed == 4 and winner ~= server then breaks = breaks + 1 end
        home_games, away_games, server = home_games + 1 - winner, away_games + winner, 1 - server
        if max(home_games, away_games) >= 6 and abs(home_games - away_games) >= 2 then break end
      end
      home_sets, away_sets = home_sets + 1 - winner, away_sets + winner
      if home_games == 0 or away_games == 0 then bagels = bagels + 1 end
      opener = opener or winner
    until home_sets == 2 or away_sets == 2

    points = points + played
    if opener ~= winner then comebacks = comebacks + 1 end
    if played > longest then longest, longest_match = played, names[home] .. "-" .. names[away] .. "/" .. court end
    if winner == 1 then holder, streak = away, 0 end
    streak = streak + 1
    if streak > best_streak then best_streak, best_player = streak, names[holder] end
  end
  show(points, aces, doubles, deuces, breaks, tiebreaks, bagels, comebacks)
  show(longest, longest_match, best_streak, best_player)
end

-- A mountain valley with two dams, day by day.
function loops.watershed(n)
  local UPPER_FULL, LOWER_FULL, SOIL_FULL, AREA, EFFICIENCY, MIN_FLOW = 180, 60, 140, 0.62, 0.88, 0.012
  local PRICE = {31.5, 29.8, 28.4, 28.1, 29.3, 34.6, 47.2, 63.9, 71.4, 66.3, 58.7, 54.2,
                 51.8, 49.5, 48.9, 52.6, 61.1, 78.3, 86.7, 80.2, 67.4, 55.9, 43.1, 35.7}
  local seed = 20240611
  local snow, soil, ground, upper, lower, anomaly = 0, 70.5, 25, 110, 35, 0
  local energy, income, spilled, irrigated, deepest = 0, 0, 0, 0, 0
  local dry_days, flood_days, pump_hours, year_income, best_year = 0, 0, 0, 0, 0
  for day = 0, n - 1 do
    local date = day % 365
    local season = sin(2 * pi * (date - 105) / 365)
    seed = seed * 16807 % 2147483647
    anomaly = 0.7 * anomaly + 6 * (seed / 2147483647 - 0.5)
    local temp = 5.5 + 11 * season + anomaly
    local rain = 0
    seed = seed * 16807 % 2147483647
    if seed / 2147483647 <= 0.38 then
      seed = seed * 16807 % 2147483647
      rain = -9.5 * log(seed / 2147483647)
    end

    local water = 0
    if temp > 0.5 then
      local melt = min(snow, 2.8 * (temp - 0.5))
      snow = snow - melt
      water = rain + melt
    else
      snow = snow + rain
    end
    deepest = max(deepest, snow)

    local wetness = min(1, soil / SOIL_FULL)
    local runoff = water * wetness ^ 2
    local evaporation = max(0, 0.21 * temp) * wetness
    soil = soil + water - runoff - evaporation
    ground = ground + 0.55 * runoff
    local baseflow = 0.04 * ground
    ground = ground - baseflow
    local inflow = (0.45 * runoff + baseflow) * AREA / 24

    local reserve = 95 - 62 * upper / UPPER_FULL
    local day_spill = 0
    for hour = 1, 24 do
      local price = PRICE[hour] * (1 - 0.15 * season)
      upper = upper + 0.8 * inflow
      lower = lower + 0.2 * inflow
      local head = 140 + 4.2 * sqrt(upper)
      local power = 0
      if price >= reserve and upper >= 12 then
        local flow = min(0.19, 0.05 + 0.006 * (price - reserve))
        upper = upper - flow
        lower = lower + flow
        power = 2.725 * flow * head * EFFICIENCY
      elseif price <= 30 and lower >= 25 and upper <= 150 then
        upper = upper + 0.07
        lower = lower - 0.07
        power = -2.725 * 0.07 * head / EFFICIENCY
        pump_hours = pump_hours + 1
      end
      local release = min(lower, MIN_FLOW + 0.07 * (lower / LOWER_FULL) ^ 2)
      lower = lower - release
      power = power + 2.725 * release * (22 + 0.3 * lower) * EFFICIENCY
      energy = energy + power
      year_income = year_income + power * price
      if upper > UPPER_FULL then
        lower = lower + upper - UPPER_FULL
        upper = UPPER_FULL
      end
      if lower > LOWER_FULL then
        day_spill = day_spill + lower - LOWER_FULL
        lower = LOWER_FULL
      end
    end
    spilled = spilled + day_spill
    if day_spill >= 2.5 then flood_days = flood_days + 1 end

    if date >= 130 and date <= 260 then
      local wanted = max(0, 0.055 * temp - 0.04 * rain)
      if lower <= 33.5 then
        dry_days = dry_days + 1
        wanted = wanted * lower / 67
      end
      lower = lower - wanted
      irrigated = irrigated + wanted
    end

    if date == 364 then
      best_year = max(best_year, year_income)
      income = income + year_income
      year_income = 0
    end
  end
  show(round(energy / 1000), round((income + year_income) / 1e6), round(best_year / 1000), round(spilled),
       round(irrigated), round(deepest), pump_hours, flood_days, dry_days)
end

-- Cross-country gliding: a tow, glides, climbs, and the score.
function loops.sailplane(n)
  local DT, TASK, RELEASE, SAFETY, G = 2, 90000, 650, 180, 9.81
  local MIN_SINK, BEST_SPEED, CURVE = {0.72, 0.61, 0.53}, {20.5, 22.0, 23.5}, {0.0031, 0.0024, 0.0019}
  local seed = 8675309
  local finished, landed_out, thermals, low_saves = 0, 0, 0, 0
  local airtime, climbed, distance, points, fastest, fuel = 0, 0, 0, 0, 0, 0
  for flight = 0, n - 1 do
    local kind = flight % 3
    local sink0, v0, curve = MIN_SINK[kind + 1], BEST_SPEED[kind + 1], CURVE[kind + 1]
    seed = seed * 48271 % 2147483647
    local strength = 2.0 + 2.6 * seed / 2147483647
    seed = seed * 48271 % 2147483647
    local cloudbase = 1200 + 900 * seed / 2147483647
    seed = seed * 48271 % 2147483647
    local wind = 9 * (seed / 2147483647 - 0.5)
    local expected = 0.4 * strength
    local x, height, time, speed = 0, 0, 0, 0

    repeat
      local density = exp(-height / 8500)
      speed = speed + (2.1 * density - 0.0021 * speed * speed) * DT
      time = time + DT
      fuel = fuel + 0.0125 * density * DT
      if speed >= v0 then height = height + (3.9 * density - sink0) * DT end
    until height >= RELEASE

    repeat
      seed = seed * 48271 % 2147483647
      local target = min(TASK, x + 1500 - 3200 * log(seed / 2147483647))
      local setting = height < 500 and 0.2 or expected
      local cruise = sqrt(v0 ^ 2 + (sink0 + setting) / curve)
      local sink
      repeat
        local air = 0.45 * sin(x / 610) - 0.15
        local change = 0.2 * (cruise - 4 * air - speed)
        height = height - speed * change / G
        speed = speed + change
        sink = sink0 + curve * (speed - v0) ^ 2
        height = height + (air - sink) * DT
        x = x + (speed + wind) * DT
        time = time + DT
      until x >= target or height <= 0
      if x >= TASK or height <= 0 then break end

      seed = seed * 48271 % 2147483647
      local core = strength * (0.5 + seed / 2147483647)
      local needed = SAFETY + (TASK - x) * (sink + 0.15) / (speed + wind)
      local top = min(cloudbase, needed)
      if height <= top and (core >= strength or height <= 900) then
        thermals = thermals + 1
        if height <= 300 then low_saves = low_saves + 1 end
        seed = seed * 48271 % 2147483647
        local offset = 30 + 70 * seed / 2147483647
        local bank = (core > 3 and 42 or 35) * pi / 180
        local load = 1 / cos(bank)
        speed = v0 * sqrt(load)
        local radius = speed ^ 2 / (G * tan(bank))
        local turn_sink = sink0 * load ^ 1.5
        local entry, angle, average = height, 0, expected
        for _ = 1, 400 do
          angle = angle + speed / radius * DT
          local r2 = radius ^ 2 + offset ^ 2 + 2 * radius * offset * cos(angle)
          local climb = core * exp(-r2 / 32000) - turn_sink
          average = 0.9 * average + 0.1 * climb
          height = height + climb * DT
          offset = offset * 0.97
          x = x + wind * DT
          time = time + DT
          if height >= top or average <= 0.25 then break end
        end
        climbed = climbed + height - entry
        expected = 0.7 * expected + 0.3 * max(0.3, average)
      end
    until x >= TASK or height <= 0

    airtime = airtime + time
    distance = distance + min(x, TASK)
    if x >= TASK then
      finished = finished + 1
      local kmh = 3.6 * x / time
      fastest = max(fastest, kmh)
      points = points + 400 + 6 * kmh * (1.08 - 0.08 * kind)
    else
      landed_out = landed_out + 1
      points = points + 400 * x / TASK
    end
  end
  show(finished, landed_out, thermals, low_saves, floor(airtime / 3600), round(climbed / 1000),
       round(distance / 1000), round(points / 10), round(fastest * 10), round(fuel))
end

-- A parcel depot: scanning, pricing, loading vans, and wages.
function loops.depot(n)
  local VAN_GRAMS, VAN_LITRES, WAGE = 650000, 5200, 1850
  local ZONES = {"city", "city", "city", "region", "region", "national", "national", "island"}
  local BASE = {390, 390, 420, 540, 590, 760, 820, 1490}
  local PER_KILO = {18, 18, 20, 32, 35, 55, 60, 140}
  local WEIGHTS = {8, 6, 4, 2, 3, 5, 9, 7}
  local seed = 314159
  local accepted, misread, refused, bulky, express, ferried = 0, 0, 0, 0, 0, 0
  local vans, revenue, wages, overtime, best, best_label = 0, 0, 0, 0, 0, "none"
  for shift = 0, n - 1 do
    seed = seed * 16807 % 2147483647
    local parcels = 180 + seed % 120
    local weekday = shift % 7
    if weekday >= 5 then parcels = floor(parcels / 2) end
    local van_grams, van_litres, takings, seconds = 0, 0, 0, 0

    for _ = 1, parcels do
      seed = seed * 16807 % 2147483647
      local number = seed % 100000000
      local rest, sum = number, 0
      for place = 1, #WEIGHTS do
        sum = sum + rest % 10 * WEIGHTS[place]
        rest = floor(rest / 10)
      end
      local check = sum % 11
      seed = seed * 16807 % 2147483647
      local scanned = seed % 40 == 0 and floor(seed / 40) % 11 or check
      seconds = seconds + 45
      if scanned ~= check then
        misread = misread + 1
        seconds = seconds + 240
      else
        seed = seed * 16807 % 2147483647
        local length, width, depth = 15 + seed % 90, 10 + floor(seed / 90) % 45, 3 + floor(seed / 4050) % 38
        seed = seed * 16807 % 2147483647
        local grams = 150 + (seed % 180) * (floor(seed / 180) % 190)
        local girth = length + 2 * (width + depth)
        if grams > 30000 or girth > 265 then
          refused = refused + 1
        else
          local litres = ceil(length * width * depth / 1000)
          local kilos = ceil(grams / 1000)
          local by_volume = ceil(litres / 5)
          if by_volume > kilos then
            kilos = by_volume
            bulky = bulky + 1
          end

          seed = seed * 16807 % 2147483647
          local route = seed % #ZONES + 1
          local zone = ZONES[route]
          local price = BASE[route] + PER_KILO[route] * kilos
          local service = "standard"
          if floor(seed / 8) % 100 < 22 and zone ~= "island" then
            service = "express"
            express = express + 1
            price = floor(price * 3 / 2)
          end
          if length > 90 then price = price + 450 end
          price = price + floor((price * 19 + 50) / 100)
          takings = takings + price
          accepted = accepted + 1
          if price > best then
            best = price
            best_label = format("%s/%s/%d", zone, service, number)
          end

          if zone == "island" then
            ferried = ferried + 1
          else
            van_grams = van_grams + grams
            van_litres = van_litres + litres
            seconds = seconds + 40 + 2 * kilos
            if van_grams > VAN_GRAMS or van_litres > VAN_LITRES then
              vans = vans + 1
              van_grams, van_litres = grams, litres
              seconds = seconds + 600
            end
          end
        end
      end
    end

    if van_grams ~= 0 then vans = vans + 1 end
    for quarter = 0, ceil(seconds / 900) - 1 do
      local rate = weekday >= 5 and floor(WAGE * 5 / 4) or WAGE
      if quarter >= 32 then
        rate = floor(rate * 3 / 2)
        overtime = overtime + 1
      end
      wages = wages + floor(rate / 4)
    end
    revenue = revenue + takings
  end
  show(accepted, misread, refused, bulky, express, ferried, vans, revenue, wages, overtime, best, best_label)
end

-- Till receipts: each item's code, count and cost, and then the total.
function loops.receipts(n)
  local r = 4711
  local function draw() r = (r * 25173 + 13849) % 65536 end
  local function money(cents) return format("%d.%02d", floor(cents / 100), cents % 100) end
  for i = 1, n do
    io.write("RECEIPT ", i, "\n")
    draw()
    local total = 0
    for _ = 1, floor(r / 256) % 9 + 2 do
      draw()
      local code = floor(r / 16)
      local count, price = code % 5 + 1, r % 1150 + 49
      local cost = price * count
      total = total + cost
      io.write(format("%X %d X %d = %s\n", code, count, price, money(cost)))
    end
    io.write("TOTAL ", money(total), "\n")
  end
end

loops[arg[1]](tonumber(arg[2]))
