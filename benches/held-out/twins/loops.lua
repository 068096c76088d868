-- The held-out workloads as a Lua programmer would write them: luajit loops.lua NAME SIZE
local band, bxor, rshift = bit.band, bit.bxor, bit.rshift
local abs, cos, floor, log = math.abs, math.cos, math.floor, math.log
local max, sin, sqrt = math.max, math.sin, math.sqrt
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

function loops.triples(n)
  local count, longest = 0, 0
  for a = 1, n do
    for b = 1, a do
      local square = a * a + b * b
      local c = floor(sqrt(square))
      if c * c == square then count, longest = count + 1, max(longest, a + b + c) end
    end
  end
  return "count=" .. count .. " longest=" .. longest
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

function loops.midpoint(n)
  local h, sum = 1 / n, 0
  for i = 0, n - 1 do
    local x = (i + 0.5) * h
    sum = sum + 4 / (1 + x * x)
  end
  return "area=" .. floor(sum * h * 1e6 + 0.5)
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

print(loops[arg[1]](tonumber(arg[2])))
