-- luajit loops.lua NAME SIZE
local band, bor, bnot, rshift, lshift = bit.band, bit.bor, bit.bnot, bit.rshift, bit.lshift
local abs, floor, sqrt, min, max = math.abs, math.floor, math.sqrt, math.min, math.max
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

function loops.charger(n)
  local ratings, loads = {2000, 2600, 3000, 3400}, {500, 1500, 800, 2200, 300}
  local seed, rejected, a, b, c, minutes, pauses, delivered, best = 2024, 0, 0, 0, 0, 0, 0, 0, 0
  for cell = 0, n - 1 do
    local rated = ratings[cell % #ratings + 1]
    seed = seed * 16807 % 2147483647
    local capacity = floor(rated * (80 + seed % 25) / 100) * 60
    seed = seed * 16807 % 2147483647
    local milliohms = 30 + seed % 90
    seed = seed * 16807 % 2147483647
    local charge, heat = floor(capacity * (seed % 30) / 100), 22
    if milliohms >= 115 then
      rejected = rejected + 1
    else
      local mode = "TRICKLE"
      repeat
        minutes = minutes + 1
        local open, current = 3200 + floor(1000 * charge / capacity), 0
        if heat >= 41 then
          pauses = pauses + 1
        else
          if mode == "TRICKLE" then
            current = floor(rated / 10)
            if open >= 3350 then mode = "CURRENT" end
          end
          if mode == "CURRENT" then
            current = rated
            if open + floor(current * milliohms / 1000) >= 4200 then mode = "VOLTAGE" end
          end
          if mode == "VOLTAGE" then
            current = max(0, floor((4200 - open) * 1000 / milliohms))
            if current <= 100 then mode = "DONE" end
          end
        end
        charge = charge + current
        heat = heat + 2.1 * (current * current * milliohms / 1e9) - 0.07 * (heat - 22)
      until mode == "DONE"
      for _ = 1, 30 do
        minutes = minutes + 1
        heat = heat - 0.07 * (heat - 22)
        if heat <= 23.5 then break end
      end
      local drawn, energy = 0, 0
      for t = 0, 999 do
        local load = loads[floor(t / 4) % #loads + 1]
        local terminal = 3200 + floor(1000 * charge / capacity) - floor(load * milliohms / 1000)
        if terminal < 3300 then break end
        charge, drawn, energy, minutes = charge - load, drawn + load, energy + terminal * load, minutes + 1
      end
      local percent = floor(100 * drawn / (60 * rated))
      delivered, best = delivered + floor(energy / 60000), max(best, percent)
      if percent >= 75 then a = a + 1 elseif percent >= 65 then b = b + 1 else c = c + 1 end
    end
  end
  show(a, b, c, rejected, minutes, pauses, delivered, best)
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

function loops.stockroom(n)
  local stock, rate, price, total = {}, {}, {}, 0
  for i = 0, 2999 do stock[i], rate[i], price[i] = 50 + i % 40, 1 + i * 7 % 13, 2 + i * 11 % 97 end
  for day = 0, n - 1 do
    local demand, value = day % 5, 0
    for i = 0, 2999 do stock[i] = stock[i] + 2 * rate[i] - demand * rate[i] end
    for i = 0, 2999 do value = value + stock[i] * price[i] end
    total = (total + value) % 1000000007
  end
  show(total)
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

loops[arg[1]](tonumber(arg[2]))
