-- The Math++, Grammer and uScript workloads as a Lua programmer would write them: luajit loops.lua NAME SIZE
local band, bor, bxor, lshift, rshift = bit.band, bit.bor, bit.bxor, bit.lshift, bit.rshift
local abs, cos, exp, floor, log = math.abs, math.cos, math.exp, math.floor, math.log
local max, min, pow, sin, sqrt = math.max, math.min, math.pow, math.sin, math.sqrt
local format = string.format
local write = io.write
local loops = {}

-- All the digits, where `print` would give fourteen.
local function whole(number) return string.format("%.0f", number) end

function loops.nbody(n)
  local w, year = 4 * math.pi * math.pi, 365.24
  local function body(x, y, z, vx, vy, vz, mass)
    return { x = x, y = y, z = z, vx = vx * year, vy = vy * year, vz = vz * year, mass = mass * w }
  end
  local bodies = {
    body(0, 0, 0, 0, 0, 0, 1),
    body(4.84143144246472082945e+00, -1.16032004402742839362e+00, -1.03622044471123109494e-01,
      1.66007664274403694959e-03, 7.69901118419740425025e-03, -6.90460016972063023554e-05, 9.54791938424326609124e-04),
    body(8.34336671824457987790e+00, 4.12479856412430479374e+00, -4.03523417114321381099e-01,
      -2.76742510726862411081e-03, 4.99852801234917238946e-03, 2.30417297573763929463e-05, 2.85885980666130812119e-04),
    body(1.28943695621391310164e+01, -1.51111514016986312525e+01, -2.23307578892655734398e-01,
      2.96460137564761618037e-03, 2.37847173959480950187e-03, -2.96589568540237556131e-05, 4.36624404335156298062e-05),
    body(1.53796971148509165498e+01, -2.59193146099879641146e+01, 1.79258772950371181757e-01,
      2.68067772490389322511e-03, 1.62824170038242295431e-03, -9.51592254519715870971e-05, 5.15138902046611451304e-05),
  }
  local sun, dt = bodies[1], 0.01
  for i = 2, 5 do
    local b = bodies[i]
    sun.vx, sun.vy, sun.vz = sun.vx - b.vx * (b.mass / w), sun.vy - b.vy * (b.mass / w), sun.vz - b.vz * (b.mass / w)
  end
  for _ = 1, n do
    for i = 1, 4 do
      local a = bodies[i]
      for j = i + 1, 5 do
        local b = bodies[j]
        local x, y, z = a.x - b.x, a.y - b.y, a.z - b.z
        local d = x * x + y * y + z * z
        local g = dt / (d * sqrt(d))
        local m = b.mass * g
        a.vx, a.vy, a.vz = a.vx - x * m, a.vy - y * m, a.vz - z * m
        m = a.mass * g
        b.vx, b.vy, b.vz = b.vx + x * m, b.vy + y * m, b.vz + z * m
      end
    end
    for i = 1, 5 do
      local a = bodies[i]
      a.x, a.y, a.z = a.x + dt * a.vx, a.y + dt * a.vy, a.z + dt * a.vz
    end
  end
  local e = 0
  for i = 1, 5 do
    local a = bodies[i]
    e = e + 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz)
    for j = i + 1, 5 do
      local b = bodies[j]
      local x, y, z = a.x - b.x, a.y - b.y, a.z - b.z
      e = e - a.mass * (b.mass / sqrt(x * x + y * y + z * z))
    end
  end
  return floor(-e * 1e8)
end

function loops.fannkuch(rounds)
  local n, perm, copy, count, checksum, most = 9, {}, {}, {}, 0, 0
  for _ = 1, rounds do
    for i = 0, n - 1 do perm[i] = i end
    local r, sign = n, 1
    repeat
      while r ~= 1 do count[r - 1] = r; r = r - 1 end
      for i = 0, n - 1 do copy[i] = perm[i] end
      local flips = 0
      while copy[0] ~= 0 do
        local i, j = 0, copy[0]
        repeat
          copy[i], copy[j] = copy[j], copy[i]
          i, j = i + 1, j - 1
        until i >= j
        flips = flips + 1
      end
      if flips > most then most = flips end
      checksum, sign = checksum + sign * flips, -sign
      while r ~= n do
        local t = perm[0]
        for i = 0, r - 1 do perm[i] = perm[i + 1] end
        perm[r] = t
        count[r] = count[r] - 1
        if count[r] ~= 0 then break end
        r = r + 1
      end
    until r == n
  end
  return checksum .. "\n" .. most
end

function loops.lu(n)
  local a, x, s = {}, 1, 0
  for i = 1, n do
    local row = {}
    for j = 1, n do
      x = x * 16807 % 2147483647
      row[j] = x / 2147483647 - 0.5
    end
    a[i] = row
  end
  for k = 1, n do
    local p, best = k, abs(a[k][k])
    for i = k, n do
      local t = abs(a[i][k])
      if t > best then p, best = i, t end
    end
    s = s + log(best)
    a[k], a[p] = a[p], a[k]
    local top = a[k]
    for i = k + 1, n do
      local row = a[i]
      local f = row[k] / top[k]
      row[k] = f
      for j = k + 1, n do row[j] = row[j] - f * top[j] end
    end
  end
  return floor(abs(s) * 1000)
end

function loops.memo(n)
  local known, best, winner = { 1 }, 0, 0
  for i = 1, n do
    local x, c = i, 0
    while x >= 2e9 or not known[x] do
      c = c + 1
      if x % 2 == 0 then x = x / 2 else x = 3 * x + 1 end
    end
    local length = c + known[x]
    if length > best then best, winner = length, i end
    x = i
    for _ = 1, c do
      if x < 2e9 then known[x] = length end
      length = length - 1
      if x % 2 == 0 then x = x / 2 else x = 3 * x + 1 end
    end
  end
  return winner .. "\n" .. best
end

local function sort(a, low, high)
  if low >= high then return end
  local p, i, j = a[floor((low + high) / 2)], low - 1, high + 1
  while true do
    repeat i = i + 1 until a[i] >= p
    repeat j = j - 1 until a[j] <= p
    if i >= j then break end
    a[i], a[j] = a[j], a[i]
  end
  sort(a, low, j)
  sort(a, j + 1, high)
end

function loops.quicksort(n)
  local a, x, c = {}, 1, 0
  for i = 1, n do
    x = x * 16807 % 2147483647
    a[i] = x % 1000000
  end
  sort(a, 1, n)
  for i = 1, n do c = (c * 31 + a[i]) % 1000003 end
  return c
end

function loops.life(n)
  local a, b, r, s = {}, {}, 1, 0
  for i = 0, 66 * 66 - 1 do a[i], b[i] = 0, 0 end
  for y = 1, 64 do
    for x = 1, 64 do
      r = (r * 25173 + 13849) % 65536
      a[y * 66 + x] = r > 43690 and 1 or 0
    end
  end
  for _ = 1, n do
    for y = 1, 64 do
      for x = 1, 64 do
        local p = y * 66 + x
        local near = a[p - 67] + a[p - 66] + a[p - 65] + a[p - 1] + a[p + 1] + a[p + 65] + a[p + 66] + a[p + 67]
        local v = 0
        if near == 3 then v = 1 elseif near == 2 then v = a[p] end
        b[p] = v
        s = s + v
      end
    end
    a, b = b, a
  end
  return s % 65536
end

local function product_of(a, words, k)
  local carry = 0
  for i = 1, words do
    local t = a[i] * k + carry
    a[i], carry = band(t, 65535), rshift(t, 16)
  end
  if carry == 0 then return words end
  a[words + 1] = carry
  return words + 1
end

function loops.factorial(n)
  local a, words, s = {}, 0, 0
  for _ = 1, n do
    a[1], words = 1, 1
    for k = 2, 3000 do words = product_of(a, words, k) end
    for i = 1, words do s = (s * 31 + a[i]) % 65536 end
  end
  return words .. "\n" .. s
end

local function root(a)
  local x = a
  repeat
    local d = (x * x * x - a) / (3 * x * x)
    x = x - d
  until d < 0.0001
  return x
end

function loops.newton(n)
  local s = 0
  for _ = 1, n do
    for a = 1, 1000 do s = s + floor(root(a) * 10 + 0.5) end
  end
  return s % 65536
end

function loops.simpson(n)
  local h, sum, left = 10 / n, 0, 0
  for i = 0, n - 1 do
    local x = (i + 0.5) * h
    local mid = exp(-x / 4) * sin(3 * x)
    x = (i + 1) * h
    local right = exp(-x / 4) * sin(3 * x)
    sum = sum + left + 4 * mid + right
    left = right
  end
  return "area=" .. floor(sum * h / 6 * 1e9 + 0.5)
end

function loops.interest(n)
  local total = 0
  for k = 0, n - 1 do
    local rate, balance, deposit = (1.5 + k % 50 / 10) / 1200, 1000 + k % 997 * 12.5, 75.25
    for m = 0, 359 do
      local interest = balance * rate
      balance = balance + interest + deposit
      if m % 12 == 11 then deposit = deposit * 1.02 end
    end
    total = total + balance
  end
  return "cents=" .. floor(total / n * 100 + 0.5)
end

function loops.lfsr(n)
  local state, ones, run, longest = 44257, 0, 0, 0
  for _ = 1, n do
    local out = band(state, 1)
    state = rshift(state, 1)
    if out ~= 0 then
      state = bxor(state, 0x80200003)
      ones, run = ones + 1, run + 1
      longest = max(longest, run)
    else
      run = 0
    end
  end
  return format("state=%.0f ones=%d longest=%d", state % 2 ^ 32, ones, longest)
end

function loops.stamps(n)
  local same, stamp = 0, ""
  for i = 0, n - 1 do
    local t = i * 7 % 86400
    local h, m, s = floor(t / 3600), floor(t / 60) % 60, t % 60
    stamp = format("%d:%d:%d", h, m, s)
    if stamp == format("%d:%d:%d", s, m, h) then same = same + 1 end
    if i % 500000 == 0 then print("at=" .. stamp) end
  end
  return "same=" .. same .. " last=" .. stamp
end

function loops.matmul(n)
  local a, b, t = {}, {}, 0
  local c = {} -- luacheck: ignore 241 (the workload stores its product too)
  for i = 0, n * n - 1 do a[i], b[i] = i * 7 % 13 - 6, i * 5 % 11 / 4 end
  for i = 0, n - 1 do
    for j = 0, n - 1 do
      local s = 0
      for k = 0, n - 1 do s = s + a[i * n + k] * b[k * n + j] end
      c[i * n + j], t = s, t + abs(s)
    end
  end
  return whole(floor(t))
end

function loops.heapsort(n)
  local a, x, h = {}, 1, 0
  local function sift(p, last)
    while 2 * p <= last do
      local c = 2 * p
      if c < last and a[c + 1] > a[c] then c = c + 1 end
      if a[c] <= a[p] then return end
      a[p], a[c], p = a[c], a[p], c
    end
  end
  for i = 1, n do
    x = x * 48271 % 2147483647
    a[i] = x % 100000
  end
  for k = floor(n / 2), 1, -1 do sift(k, n) end
  for last = n, 2, -1 do
    a[1], a[last] = a[last], a[1]
    sift(1, last - 1)
  end
  for i = 1, n do h = (h * 33 + a[i]) % 999983 end
  return h
end

function loops.walk(n)
  local seen, r, x, y, c = {}, 7, 0, 0, 0
  for _ = 1, n do
    r = r * 16807 % 2147483647
    local d = floor(r / 536870912)
    if d == 0 then x = x + 1 elseif d == 1 then x = x - 1 elseif d == 2 then y = y + 1 else y = y - 1 end
    local k = x * 40009 + y
    if not seen[k] then c = c + 1 end
    seen[k] = (seen[k] or 0) + 1
  end
  return c
end

function loops.distance(n)
  local s, t, row, x = {}, {}, { [0] = 0 }, 1
  for i = 1, n do
    x = (x * 75 + 74) % 65537
    s[i] = x % 4
    x = (x * 75 + 74) % 65537
    t[i], row[i] = x % 4, i
  end
  for i = 1, n do
    local diagonal = row[0]
    row[0] = i
    for j = 1, n do
      local change = diagonal + (s[i] == t[j] and 0 or 1)
      diagonal = row[j]
      row[j] = min(change, diagonal + 1, row[j - 1] + 1)
    end
  end
  return row[n]
end

function loops.hanoi(n)
  local s = 0
  local function move(discs, from, to)
    if discs == 0 then return end
    move(discs - 1, from, 3 - from - to)
    s = s + to
    move(discs - 1, 3 - from - to, to)
  end
  for _ = 1, n do move(14, 0, 2) end
  return s % 65536
end

function loops.spigot(n)
  local a, s = {}, 0
  for _ = 1, n do
    for i = 2, 900 do a[i] = 1 end
    for _ = 1, 2000 do
      local c = 0
      for i = 900, 2, -1 do
        local x = 10 * a[i] + c
        c = floor(x / i)
        a[i] = x - c * i
      end
      s = (s * 7 + c) % 65536
    end
  end
  return s
end

function loops.fermat(n)
  local count = 0
  for k = 0, n - 1 do
    local m = 2 * k + 3
    local e, b, r = m - 1, 2, 1
    repeat
      if e % 2 == 1 then r = r * b % m end
      b, e = b * b % m, floor(e / 2)
    until e == 0
    if r == 1 then count = count + 1 end
  end
  return "count=" .. count
end

function loops.mandelbrot(n)
  local s = 0
  for j = 0, n - 1 do
    for i = 0, n - 1 do
      local c, d, x, y, k = 3 * (i / n) - 2, 2 * (j / n) - 1, 0, 0, 200
      repeat
        x, y = x * x - y * y + c, 2 * x * y + d
        s, k = s + 1, k - 1
      until k == 0 or x * x + y * y >= 4
    end
  end
  return s
end

function loops.hailstone(n)
  local s = 0
  for start = n, 1, -1 do
    local x = start
    while x ~= 1 do
      s = s + 1
      if x % 2 == 0 then x = x / 2 else x = 3 * x + 1 end
    end
  end
  return s
end

function loops.sieve(n)
  local marked, c = {}, 0
  for i = 2, n - 1 do
    if not marked[i] then
      c = c + 1
      for j = i * i, n - 1, i do marked[j] = 1 end
    end
  end
  return c
end

function loops.xorshift(n)
  local x, s = 1, 0
  for _ = 1, n do
    for _ = 1, 10000 do
      x = bxor(x, band(lshift(x, 7), 65535))
      x = bxor(x, rshift(x, 9))
      x = bxor(x, band(lshift(x, 8), 65535))
      s = (s + band(x, 255)) % 65536
    end
  end
  return x .. "\n" .. s
end

function loops.primes(n)
  local flags, c = {}, 0
  for _ = 1, n do
    c = 0
    for i = 2, 11999 do flags[i] = 1 end
    for i = 2, 11999 do
      if flags[i] ~= 0 then
        c = c + 1
        for j = i + i, 11999, i do flags[j] = 0 end
      end
    end
  end
  return c
end

function loops.series(n)
  local sum, sign, roots = 0, 1, 0
  for i = 0, n - 1 do
    sum = sum + sign / (2 * i + 1)
    sign = -sign
    roots = roots + math.sqrt(i)
  end
  return string.format("pi=%.15g\nroots=%.15g", 4 * sum, roots)
end

function loops.collatz(n)
  return "steps=" .. loops.hailstone(n)
end

local function gcd(a, b)
  while b ~= 0 do a, b = b, a % b end
  return a
end

function loops.euclid(n)
  local s = 0
  for a = n, 1, -1 do s = s + gcd(a, 832040) end
  return s
end

function loops.partitions(n)
  local ways = { [0] = 1 }
  for i = 1, n do ways[i] = 0 end
  for k = 1, n do
    for i = k, n do ways[i] = (ways[i] + ways[i - k]) % 1000003 end
  end
  return ways[n]
end

function loops.insertion(n)
  local sorted, x, s = {}, 1, 0
  for i = 0, n - 1 do
    x = (x * 75 + 74) % 65537
    local j = i
    while j > 0 and sorted[j - 1] > x do
      sorted[j] = sorted[j - 1]
      j = j - 1
    end
    sorted[j] = x
    s = s + j
  end
  return s
end

function loops.adler(n)
  local a, b = 1, 0
  for i = n, 1, -1 do
    a = (a + i * (i % 251)) % 65521
    b = (b + a) % 65521
  end
  return b * 65536 + a
end

function loops.oscillator(n)
  local x, v, h = 2, 0, 0.0001
  for _ = 1, n do
    v = v + h * ((1 - x * x) * v - x)
    x = x + h * v
  end
  return math.floor(x * 1000000 + 5000000)
end

function loops.gcds(n)
  local s = 0
  for _ = 1, n do
    for i = 1, 30000 do s = (s + gcd(i, 46368)) % 65536 end
  end
  return s
end

function loops.pascal(n)
  local row = {}
  for _ = 1, n do
    row[0] = 1
    for r = 1, 1000 do
      row[r] = 0
      for p = r, 1, -1 do row[p] = band(row[p] + row[p - 1], 65535) end
    end
  end
  return row[500]
end

function loops.bubble(n)
  local bytes, x, swaps = {}, 0, 0
  for _ = 1, n do
    for i = 0, 999 do
      x = (x * 77 + 13) % 65536
      bytes[i] = rshift(x, 8)
    end
    for i = 0, 998 do
      for j = 0, 998 - i do
        local a, b = bytes[j], bytes[j + 1]
        if a > b then bytes[j], bytes[j + 1], swaps = b, a, swaps + 1 end
      end
    end
  end
  return swaps % 65536
end

function loops.crc(n)
  local c = 65535
  for _ = 1, n do
    for i = 0, 49999 do
      c = bxor(c, band(lshift(i, 8), 65535))
      for _ = 1, 8 do
        if c >= 32768 then c = bxor(c * 2 - 65536, 0x1021) else c = c * 2 end
      end
    end
  end
  return c
end

function loops.circle(n)
  local x, y = 1000, 0
  local function sixteenth(v)
    if v < 0 then return -rshift(-v, 4) end
    return rshift(v, 4)
  end
  local function step()
    x = x - sixteenth(y)
    y = y + sixteenth(x)
  end
  for _ = 1, n * 50000 do step() end
  return x % 65536 .. "\n" .. y % 65536
end

function loops.coprime(n)
  local count = 0
  for a = 1, n do
    if gcd(a, 832040) == 1 then count = count + 1 end
  end
  return count
end

function loops.recurrence(n)
  local a, b, c = 0, 0, 1
  for _ = 1, n do a, b, c = b, c, (a + 2 * b + 3 * c) % 1000003 end
  return c
end

function loops.hash(n)
  local h = 5381
  for i = 0, n - 1 do h = band(bxor(lshift(h, 5) + h, band(i, 255)), 0xFFFFFF) end
  return h
end

function loops.spring(n)
  local x, v = 1, 0
  for _ = 1, n do
    v = v - 0.001 * (x + x * x * x)
    x = x + 0.001 * v
  end
  return string.format("%.15g", x)
end

function loops.automaton(n)
  local a, b, s = {}, {}, 0
  for i = 0, 1001 do a[i], b[i] = 0, 0 end
  a[500] = 1
  for _ = 1, n do
    for i = 1, 1000 do
      local v = band(rshift(30, 4 * a[i - 1] + 2 * a[i] + a[i + 1]), 1)
      b[i], s = v, s + v
    end
    a, b = b, a
  end
  return s % 65536
end

function loops.aliquot(n)
  local total = 0
  for m = 1, n do
    for d = 1, m do
      if m % d == 0 then total = total + d end
    end
  end
  return "total=" .. total
end

function loops.lights(n)
  local light, moving = "red", 0
  for _ = 1, n do
    if light == "red" then light = "green" elseif light == "green" then light = "amber" else light = "red" end
    if light == "green" or light == "amber" then moving = moving + 1 end
  end
  return "moving=" .. moving .. " light=" .. light
end

function loops.labels(n)
  local bins, older, old, repeats = { [0] = "north", "east", "south", "west" }, "none", "none", 0
  for i = 0, n - 1 do
    local name = bins[i * i % 4] .. "-" .. floor(i / 5) % 1000
    if name == older then repeats = repeats + 1 end
    older, old = old, name
  end
  return "repeats=" .. repeats .. " last=" .. old
end

-- An array indexed from 0.
local function zeros(n)
  local t = {}
  for i = 0, n - 1 do t[i] = 0 end
  return t
end

local function show(...)
  for _, number in ipairs({ ... }) do print(whole(number)) end
end

local function rounded(x) return floor(x + 0.5) end

local lehmer = 0
local function next_draw()
  lehmer = lehmer * 16807 % 2147483647
  return lehmer
end
local function uniform() return next_draw() / 2147483647 end

local word = 0
local function next_word()
  word = band(word * 25173 + 13849, 65535)
  return word
end
local function below(bound) return rshift(next_word() * bound, 16) end

-- An array indexed from 0.
local function array_of(count, value)
  local array = {}
  for i = 0, count - 1 do array[i] = value end
  return array
end

function loops.salesman(n)
  local d, best, seed, total = zeros(196), zeros(13 * 8192), 31, 0
  for _ = 1, n do
    for i = 0, 195 do seed = seed * 16807 % 2147483647; d[i] = 1 + seed % 1000 end
    for set = 1, 8191 do
      for j = 0, 12 do
        if band(set, lshift(1, j)) ~= 0 then
          local rest, b = set - lshift(1, j), 1e9
          if rest == 0 then
            b = d[182 + j]
          else
            for k = 0, 12 do
              if band(rest, lshift(1, k)) ~= 0 then b = min(b, best[13 * rest + k] + d[14 * k + j]) end
            end
          end
          best[13 * set + j] = b
        end
      end
    end
    local b = 1e9
    for j = 0, 12 do b = min(b, best[13 * 8191 + j] + d[14 * j + 13]) end
    total = total + b
  end
  show(total)
end

function loops.foursum(n)
  local a, sums, seed, count = {}, {}, 99, 0
  for i = 0, n - 1 do seed = seed * 16807 % 2147483647; a[i] = seed % 50000000 end
  for i = 0, 299 do
    for j = 300, 599 do local k = a[i] + a[j]; sums[k] = (sums[k] or 0) + 1 end
  end
  for i = 600, n - 1 do
    for j = 600, n - 1 do count = count + (sums[100000000 - a[i] - a[j]] or 0) end
  end
  show(count)
end

function loops.kmp(n)
  local text, border, seed, matches = zeros(20000), zeros(7), 5, 0
  for i = 0, 19999 do seed = band(seed * 25173 + 13849, 65535); text[i] = floor(seed / 21846) end
  for round = 1, n do
    local p, k = round * 31 % 65536 % 19990, 0
    for i = 1, 6 do
      local c = text[p + i]
      while k > 0 and c ~= text[p + k] do k = border[k - 1] end
      if c == text[p + k] then k = k + 1 end
      border[i] = k
    end
    k = 0
    for i = 0, 19999 do
      local c = text[i]
      while k > 0 and c ~= text[p + k] do k = border[k - 1] end
      if c == text[p + k] then k = k + 1 end
      if k == 7 then matches, k = matches + 1, border[6] end
    end
  end
  show(matches % 65536)
end

function loops.fenwick(n)
  local cards, tree, seed, total = zeros(4001), zeros(4001), 9, 0
  for i = 1, 4000 do cards[i] = i end
  for _ = 1, n do
    for i = 2, 4000 do
      seed = band(seed * 25173 + 13849, 65535)
      local j = rshift(seed * i, 16) + 1
      cards[i], cards[j] = cards[j], cards[i]
    end
    for i = 1, 4000 do tree[i] = 0 end
    for i = 1, 4000 do
      local v, k, c = cards[i], cards[i], i - 1
      while k ~= 0 do c, k = c - tree[k], band(k, k - 1) end
      total = total + c
      while v <= 4000 do tree[v], v = tree[v] + 1, v + band(v, -v) end
    end
  end
  show(total % 2 ^ 32)
end

function loops.jacobi(n)
  local found = 0
  for i = 1, n do
    local a, m, symbol = i, 1000036000099, 1
    repeat
      if a % 2 == 0 then
        local r = m % 8
        a = a / 2
        if r ~= 1 and r ~= 7 then symbol = -symbol end
      else
        if a % 4 == 3 and m % 4 == 3 then symbol = -symbol end
        a, m = m % a, a
      end
    until a == 0
    if m == 1 and symbol == 1 then found = found + 1 end
  end
  show(found)
end

function loops.times(n)
  for a = 1, n do
    for b = 1001, 1000 + n do io.write(string.format("%d x %d = %d\n", a, b, a * b)) end
  end
end

-- Raises fractal land, erodes it, and surveys its rivers and basins.
function loops.terrain(n)
  local side, cells = 65, 65 * 65
  local height, down, inflow, water = array_of(cells, 0), array_of(cells, 0), array_of(cells, 0), array_of(cells, 0)
  local order, basin, area = array_of(cells, 0), array_of(cells, 0), array_of(cells, 0)
  local step = {-1, 1, -side, side, -side - 1, 1 - side, side - 1, side + 1}
  local far = {1, 1, 1, 1, sqrt(2), sqrt(2), sqrt(2), sqrt(2)}
  local function raise()
    for y = 0, 64, 64 do
      for x = 0, 64, 64 do height[y * side + x] = 100 + 40 * (uniform() - .5) end
    end
    local d, rough = 64, 60
    while d > 1 do
      local h = d / 2
      local v = h * side
      for y = h, 64, d do
        for x = h, 64, d do
          local i = y * side + x
          local sum = height[i - v - h] + height[i - v + h] + height[i + v - h] + height[i + v + h]
          height[i] = sum / 4 + rough * (uniform() - .5)
        end
      end
      for y = 0, 64, h do
        for x = (y + h) % d, 64, d do
          local i, sum, count = y * side + x, 0, 0
          if x >= h then sum, count = sum + height[i - h], count + 1 end
          if x + h < side then sum, count = sum + height[i + h], count + 1 end
          if y >= h then sum, count = sum + height[i - v], count + 1 end
          if y + h < side then sum, count = sum + height[i + v], count + 1 end
          height[i] = sum / count + rough * (uniform() - .5)
        end
      end
      d, rough = h, rough * .55
    end
  end
  local function steepest(i)
    local best, to, here = 0, -1, height[i]
    for k = 1, 8 do
      local j = i + step[k]
      local slope = (here - height[j]) / far[k]
      if slope > best then best, to = slope, j end
    end
    return to, best
  end
  local function slide()
    for y = 1, 63 do
      for i = y * side + 1, y * side + 63 do
        local j, slope = steepest(i)
        if slope > 1.5 then
          local t = (slope - 1.5) / 2
          height[i], height[j] = height[i] - t, height[j] + t
        end
      end
    end
  end
  local function drain()
    for i = 0, cells - 1 do down[i], inflow[i], water[i] = -1, 0, 1 end
    for y = 1, 63 do
      for i = y * side + 1, y * side + 63 do
        local j = steepest(i)
        down[i] = j
        if j >= 0 then inflow[j] = inflow[j] + 1 end
      end
    end
  end
  local function gather()
    local last = 0
    for i = 0, cells - 1 do
      if inflow[i] == 0 then order[last], last = i, last + 1 end
    end
    for h = 0, cells - 1 do
      local i = order[h]
      local j = down[i]
      if j >= 0 then
        water[j], inflow[j] = water[j] + water[i], inflow[j] - 1
        if inflow[j] == 0 then order[last], last = j, last + 1 end
      end
    end
  end
  local function carve()
    for i = 0, cells - 1 do
      local j = down[i]
      if j >= 0 then height[i] = height[i] - min(.04 * sqrt(water[i]), .6) * (height[i] - height[j]) end
    end
  end
  local rivers, largest, volume = 0, 0, 0
  lehmer = 7771
  for _ = 1, n do
    raise()
    for _ = 1, 3 do
      slide()
      drain()
      gather()
      carve()
    end
    local basins, best = 0, 0
    for h = cells - 1, 0, -1 do
      local i = order[h]
      if down[i] < 0 then
        basin[i], area[basins], basins = basins, 0, basins + 1
      else
        basin[i] = basin[down[i]]
      end
      area[basin[i]] = area[basin[i]] + 1
      if water[i] >= 25 then rivers = rivers + 1 end
      volume = volume + height[i] / 100
    end
    for k = 0, basins - 1 do best = max(best, area[k]) end
    largest = largest + best
  end
  show(rivers, largest, floor(volume))
end

-- Sizes the bars of cantilevers, solving for their sag by conjugate gradients.
function loops.truss(n)
  local first, last = 10, 159
  local xs, ys, loads, shift = array_of(80, 0), array_of(80, 0), array_of(160, 0), array_of(160, 0)
  local counts, diagonal, column, value = array_of(160, 0), array_of(160, 0), array_of(160 * 18, 0),
    array_of(160 * 18, 0)
  local r, z, p, q = array_of(160, 0), array_of(160, 0), array_of(160, 0), array_of(160, 0)
  local function lay_out()
    local bars, taper = {}, .2 + .3 * uniform()
    local function bar(a, b)
      local x, y = xs[b] - xs[a], ys[b] - ys[a]
      local length = sqrt(x * x + y * y)
      bars[#bars + 1] = {from = a, to = b, area = 1, length = length, c = x / length, s = y / length}
    end
    for i = 0, 15 do
      for j = 0, 4 do xs[5 * i + j], ys[5 * i + j] = i, j * (1 - taper * (i / 15)) end
    end
    for i = 0, 15 do
      for j = 0, 4 do
        local a = 5 * i + j
        if j < 4 then bar(a, a + 1) end
        if i < 15 then
          bar(a, a + 5)
          if j < 4 then bar(a, a + 6) end
          if j > 0 then bar(a, a + 4) end
        end
      end
    end
    for i = 0, last do loads[i] = 0 end
    for i = 1, 15 do loads[10 * i + 1] = -uniform() end
    return bars
  end
  local function add(a, b, amount)
    if a < first or b < first then return end
    local k, stop = 18 * a, 18 * a + counts[a]
    while k < stop and column[k] ~= b do k = k + 1 end
    if k == stop then column[k], value[k], counts[a] = b, 0, counts[a] + 1 end
    value[k] = value[k] + amount
    if a == b then diagonal[a] = diagonal[a] + amount end
  end
  local at, along = {0, 0, 0, 0}, {0, 0, 0, 0}
  local function assemble(bars)
    for i = 0, last do counts[i], diagonal[i] = 0, 0 end
    for _, b in ipairs(bars) do
      at[1], at[2], at[3], at[4] = 2 * b.from, 2 * b.from + 1, 2 * b.to, 2 * b.to + 1
      along[1], along[2], along[3], along[4] = -b.c, -b.s, b.c, b.s
      local stiffness = 1000 * (b.area / b.length)
      for i = 1, 4 do
        for j = 1, 4 do add(at[i], at[j], stiffness * along[i] * along[j]) end
      end
    end
  end
  local function dot(a, b)
    local sum = 0
    for i = first, last do sum = sum + a[i] * b[i] end
    return sum
  end
  local function solve()
    for i = first, last do
      shift[i], r[i], z[i] = 0, loads[i], loads[i] / diagonal[i]
      p[i] = z[i]
    end
    local residue, rounds = dot(r, z), 0
    local goal = residue * 1e-14
    while residue > goal do
      for i = first, last do
        local sum = 0
        for k = 18 * i, 18 * i + counts[i] - 1 do sum = sum + value[k] * p[column[k]] end
        q[i] = sum
      end
      local step = residue / dot(p, q)
      for i = first, last do shift[i], r[i] = shift[i] + step * p[i], r[i] - step * q[i] end
      for i = first, last do z[i] = r[i] / diagonal[i] end
      local new = dot(r, z)
      local keep = new / residue
      for i = first, last do p[i] = z[i] + keep * p[i] end
      residue, rounds = new, rounds + 1
    end
    return rounds
  end
  local rounds, weight, sag = 0, 0, 0
  lehmer = 4242
  for _ = 1, n do
    local bars = lay_out()
    for _ = 1, 4 do
      assemble(bars)
      rounds = rounds + solve()
      sag = sag - 1000 * shift[151]
      for _, b in ipairs(bars) do
        local from, to = 2 * b.from, 2 * b.to
        local stress = 1000 * (((shift[to] - shift[from]) * b.c + (shift[to + 1] - shift[from + 1]) * b.s) / b.length)
        b.area = max(.1, b.area * (stress < 0 and -stress / 3 or stress / 4))
        weight = weight + b.area * b.length
      end
    end
  end
  show(rounds, floor(weight + .5), floor(sag + .5))
end

-- A Reed-Solomon code of 80 bytes and 16 of parity, over a noisy channel.
function loops.solomon(n)
  local powers, logs, generator = array_of(510, 0), array_of(256, 0), array_of(17, 0)
  local sent, block, places = array_of(96, 0), array_of(96, 0), array_of(96, 0)
  local syndromes, evaluator, odd = array_of(16, 0), array_of(16, 0), array_of(16, 0)
  local locator, before, copy = array_of(17, 0), array_of(17, 0), array_of(17, 0)
  local function times(a, b)
    if a == 0 or b == 0 then return 0 end
    return powers[logs[a] + logs[b]]
  end
  local function over(a, b) return times(a, powers[255 - logs[b]]) end
  local function value_at(polynomial, degree, x)
    local sum = 0
    for k = degree, 0, -1 do sum = bxor(times(sum, x), polynomial[k]) end
    return sum
  end
  local function find_locator()
    for i = 1, 16 do locator[i], before[i] = 0, 0 end
    locator[0], before[0] = 1, 1
    local errors, gap, last = 0, 1, 1
    for i = 0, 15 do
      local miss = 0
      for j = 0, errors do miss = bxor(miss, times(locator[j], syndromes[i - j])) end
      if miss ~= 0 then
        local scale = over(miss, last)
        for j = 0, 16 do copy[j] = locator[j] end
        for j = gap, 16 do locator[j] = bxor(locator[j], times(before[j - gap], scale)) end
        if 2 * errors <= i then
          errors, last, gap = i + 1 - errors, miss, 0
          before, copy = copy, before
        end
      end
      gap = gap + 1
    end
    return errors
  end
  local function mend()
    local any, found = 0, 0
    for i = 0, 15 do
      local sum, x = 0, powers[i]
      for j = 0, 95 do sum = bxor(times(sum, x), block[j]) end
      syndromes[i], any = sum, bor(any, sum)
    end
    if any == 0 then return 0 end
    local errors = find_locator()
    for i = 0, 95 do
      if value_at(locator, errors, powers[255 - i]) == 0 then places[found], found = i, found + 1 end
    end
    if found ~= errors then return 0 end
    for i = 0, 15 do
      local sum = 0
      for j = 0, i do sum = bxor(sum, times(locator[j], syndromes[i - j])) end
      evaluator[i], odd[i] = sum, band(i, 1) * locator[i]
    end
    for i = 0, found - 1 do
      local x, at = powers[255 - places[i]], 95 - places[i]
      block[at] = bxor(block[at], over(value_at(evaluator, 15, x), value_at(odd, 15, x)))
    end
    return found
  end
  local power = 1
  for i = 0, 254 do
    powers[i], powers[i + 255], logs[power] = power, power, i
    power = power > 127 and bxor(2 * power, 285) or 2 * power
  end
  generator[0] = 1
  for i = 0, 15 do
    for j = i + 1, 1, -1 do generator[j] = bxor(generator[j], times(generator[j - 1], powers[i])) end
  end
  local entire, mended, hash = 0, 0, 0
  word = 777
  for _ = 1, n do
    for i = 0, 79 do
      sent[i] = below(256)
      block[i] = sent[i]
    end
    for i = 80, 95 do block[i] = 0 end
    for i = 0, 79 do
      local lead = block[i]
      for j = 1, 16 do block[i + j] = bxor(block[i + j], times(generator[j], lead)) end
    end
    for i = 80, 95 do sent[i] = block[i] end
    for i = 0, 79 do block[i] = sent[i] end
    for _ = 1, below(11) do
      local at = below(96)
      block[at] = bxor(block[at], below(256))
    end
    mended = band(mended + mend(), 65535)
    local same = 1
    for i = 0, 95 do
      if block[i] ~= sent[i] then same = 0 end
      hash = band(hash * 33 + block[i], 65535)
    end
    entire = entire + same
  end
  show(entire, mended, hash)
end

-- Finds strips of one picture in another.
function loops.motion(n)
  local a, b, hash = {}, {}, 0
  word = 1
  for i = 0, 6143 do a[i] = rshift(next_word(), 8) end
  for i = 0, 6143 do b[i] = bxor(a[(i + 195) % 6144], band(i, 7)) end
  for t = 1, n do
    local origin, best, where = t % 48 * 96 + t % 56, 65535, 0
    for v = 0, 7 do
      for u = 0, 7 do
        local p, q, sum = origin + u + v * 96, origin, 0
        for _ = 1, 8 do
          for i = 0, 31 do sum = sum + abs(a[p + i] - b[q + i]) end
          p, q = p + 96, q + 96
        end
        if sum < best then best, where = sum, v * 8 + u end
      end
    end
    hash = band(hash * 3 + best + where, 65535)
  end
  show(hash)
end

function loops.count(size)
  local function main(n)
    local s = 1
    for _ = 1, 20 do
      for _ = 1, n do
        s = band((s * 25173) + 13849, 65535)
        write(format("%d\n", s))
      end
    end
  end
  main(size)
end

function loops.decay(size)
  local function main(n)
    local r = 0
    for _ = 0, n - 1 do
      local x = 0.0
      local s = 0.0
      for _ = 0, 999 do
        x = x + 0.0078125
        s = s + (((exp(-(x * 0.5)) * sin(x)) * pow(x, 1.5)) + log(x + 1.0))
      end
      r = band(r + floor(s), 65535)
    end
    write(format("%d\n", r))
  end
  main(size)
end

function loops.plate(size)
  local u = zeros(16384)
  local v = zeros(16384)
  local function main(n)
    for i = 0, 127 do
      u[i] = 100.0
    end
    for _ = 0, n - 1 do
      for y = 1, 126 do
        for x = 1, 126 do
          local k = (y * 128) + x
          v[k] = (0.25 * (((u[k - 1] + u[k + 1]) + u[k - 128]) + u[k + 128])) + 0.001
        end
      end
      for y = 1, 126 do
        for x = 1, 126 do
          u[(y * 128) + x] = v[(y * 128) + x]
        end
      end
    end
    local s = 0.0
    for i = 0, 16383 do
      s = s + u[i]
    end
    write(format("%d\n", floor(s)))
  end
  main(size)
end

function loops.kepler(size)
  local function main(n)
    local total = 0.0
    for i = 0, n - 1 do
      local e = (i % 90) / 100
      local period = 1 + ((i % 1000) / 10)
      local a = (period * period) ^ (1 / 3)
      local m = ((i * 0.37) / period) % 6.283185307179586
      local x = m + (e * sin(m))
      for _ = 0, 3 do
        x = x - (((x - (e * sin(x))) - m) / (1 - (e * cos(x))))
      end
      total = total + (abs(a * (cos(x) - e)) + abs((a * sqrt(1 - (e * e))) * sin(x)))
    end
    write(format("%d\n", floor(total / 10)))
  end
  main(size)
end

function loops.lzw(size)
  local text = zeros(8000)
  local copy = zeros(8000)
  local codes = zeros(4096)
  local prefix = zeros(4096)
  local suffix = zeros(4096)
  local stack = zeros(4096)
  local hash = zeros(8192)
  local seed = 1
  local function draw()
    seed = band((seed * 25173) + 13849, 65535)
    return rshift(seed, 8)
  end
  local function make()
    local p = 0
    while p < 7990 do
      local w = band(draw(), 63)
      for j = 1, ((band(w, 3)) + 3) - 1 do
        text[p] = (((w * j) + (rshift(w, 2))) % 13) + 97
        p = p + 1
      end
      text[p] = 32
      p = p + 1
    end
    while p < 8000 do
      text[p] = 46
      p = p + 1
    end
  end
  local function find(w, c)
    local h = band(bxor(w * 31, c * 97), 8191)
    while true do
      local f = hash[h]
      if (f == 0) or ((prefix[f] == w) and (suffix[f] == c)) then
        return h
      end
      h = band(h + 1, 8191)
    end
  end
  local function pack()
    for i = 0, 8191 do
      hash[i] = 0
    end
    local k = 256
    local m = 0
    local w = text[0]
    for i = 1, 7999 do
      local c = text[i]
      local h = find(w, c)
      if hash[h] ~= 0 then
        w = hash[h]
      else
        codes[m] = w
        m = m + 1
        if k < 4096 then
          hash[h] = k
          prefix[k] = w
          suffix[k] = c
          k = k + 1
        end
        w = c
      end
    end
    codes[m] = w
    return m + 1
  end
  local function emit(c, p)
    local q = 0
    while c > 255 do
      stack[q] = suffix[c]
      q = q + 1
      c = prefix[c]
    end
    copy[p] = c
    p = p + 1
    while q > 0 do
      q = q - 1
      copy[p] = stack[q]
      p = p + 1
    end
    return p
  end
  local function unpack(m)
    local k = 256
    local o = codes[0]
    local p = emit(o, 0)
    for i = 1, m - 1 do
      local d = codes[i]
      local start = p
      if d < k then
        p = emit(d, p)
      else
        p = emit(o, p)
        copy[p] = copy[start]
        p = p + 1
      end
      if k < 4096 then
        prefix[k] = o
        suffix[k] = copy[start]
        k = k + 1
      end
      o = d
    end
  end
  local function main(n)
    local r = 0
    for _ = 0, n - 1 do
      make()
      local m = pack()
      unpack(m)
      local e = 0
      for i = 0, 7999 do
        if text[i] ~= copy[i] then
          e = e + 1
        end
      end
      r = band(((r * 3) + m) + e, 65535)
    end
    write(format("%d\n", r))
  end
  main(size)
end

function loops.raytrace(size)
  local cx = zeros(12)
  local cy = zeros(12)
  local cz = zeros(12)
  local cr = zeros(12)
  local shine = zeros(12)
  local hist = zeros(256)
  local ox = 0.0
  local oy = 0.0
  local oz = 0.0
  local dx = 0.0
  local dy = 0.0
  local dz = 0.0
  local near = 0.0
  local function hit()
    near = 1000000.0
    local best = -1
    for i = 0, 11 do
      local x = cx[i] - ox
      local y = cy[i] - oy
      local z = cz[i] - oz
      local b = ((x * dx) + (y * dy)) + (z * dz)
      local d = ((b * b) - (((x * x) + (y * y)) + (z * z))) + (cr[i] * cr[i])
      if d > 0 then
        local t = b - sqrt(d)
        if (t > 0.001) and (t < near) then
          near = t
          best = i
        end
      end
    end
    if dy < 0 then
      local t = ((-1) - oy) / dy
      if (t > 0.001) and (t < near) then
        near = t
        best = 12
      end
    end
    return best
  end
  local function unit()
    local l = 1 / sqrt(((dx * dx) + (dy * dy)) + (dz * dz))
    dx = dx * l
    dy = dy * l
    dz = dz * l
  end
  local function trace()
    local light = 0.0
    local weight = 1.0
    for _ = 0, 3 do
      local k = hit()
      if k < 0 then
        return light + (weight * (0.3 + (0.3 * abs(dy))))
      end
      ox = ox + (near * dx)
      oy = oy + (near * dy)
      oz = oz + (near * dz)
      local nx, ny, nz, tone, mirror
      if k == 12 then
        nx = 0.0
        ny = 1.0
        nz = 0.0
        tone = 0.3 + (0.6 * (((floor(ox) + floor(oz)) + 2000000) % 2))
        mirror = 0.2
      else
        nx = (ox - cx[k]) / cr[k]
        ny = (oy - cy[k]) / cr[k]
        nz = (oz - cz[k]) / cr[k]
        tone = 0.8
        mirror = shine[k]
      end
      local s = 2 * (((dx * nx) + (dy * ny)) + (dz * nz))
      local rx = dx - (s * nx)
      local ry = dy - (s * ny)
      local rz = dz - (s * nz)
      dx = 5 - ox
      dy = 9 - oy
      dz = (-3) - oz
      unit()
      s = ((dx * nx) + (dy * ny)) + (dz * nz)
      if s > 0 then
        k = hit()
        if k < 0 then
          light = light + (((weight * (1 - mirror)) * tone) * s)
        end
      end
      weight = weight * mirror
      if weight < 0.03 then
        break
      end
      dx = rx
      dy = ry
      dz = rz
    end
    return light
  end
  local function main(n)
    for i = 0, 11 do
      cx[i] = ((i % 4) * 2.1) - 3.2
      cz[i] = 5 + ((floor(i / 4)) * 2.3)
      cr[i] = 0.5 + (((i * 7) % 5) * 0.12)
      cy[i] = cr[i] - 1
      shine[i] = (i % 3) * 0.4
    end
    for py = 0, n - 1 do
      for px = 0, n - 1 do
        ox = 0.0
        oy = 1.0
        oz = 0.0
        dx = (px / n) - 0.5
        dy = 0.3 - (py / n)
        dz = 0.9
        unit()
        local c = trace()
        local g = floor(255 * sqrt(c))
        if g > 255 then
          g = 255
        end
        hist[g] = hist[g] + 1
      end
    end
    local total = 0
    for i = 0, 255 do
      total = total + (i * hist[i])
    end
    write(format("%d\n", total))
  end
  main(size)
end

function loops.saxpy(size)
  local x = zeros(4000)
  local y = zeros(4000)
  local function main(n)
    for i = 0, 3999 do
      x[i] = (i % 17) / 16
      y[i] = 1.0
    end
    for t = 0, n - 1 do
      local a = ((t % 7) - 3) / 8
      for i = 0, 3999 do
        y[i] = y[i] + (a * x[i])
      end
      for i = 0, 3999 do
        y[i] = y[i] * 0.999
      end
    end
    local s = 0.0
    for i = 0, 3999 do
      s = s + (y[i] * y[i])
    end
    write(format("%d\n", floor(s * 1000)))
  end
  main(size)
end

function loops.scroll(size)
  local g = zeros(768)
  local h = zeros(768)
  local b = zeros(768)
  local function main(n)
    local s = 0
    for t = 1, (n + 1) - 1 do
      for i = 0, 767 do
        h[i] = band(t, 255)
      end
      for i = 0, 755 do
        g[i] = g[i + 12]
      end
      for i = 756, 767 do
        g[i] = band(i * t, 255)
      end
      for i = 0, 767 do
        h[i] = bxor(h[i], g[i])
      end
      for i = 0, 767 do
        b[i] = h[i]
      end
      s = band(s + b[band(t, 511)], 65535)
    end
    write(format("%d\n", s))
  end
  main(size)
end

function loops.stackvm(size)
  local code = {
    [0] = 0, 2, 2, 1, 1, 1, 1, 0, 8, 10, 48, 1, 1, 13, 49, 10, 28, 1, 2, 1, 1, 13, 86, 3, 2, 2, 11, 39, 1, 1, 0, 360,
    13, 110, 1, 2, 3, 2, 2, 1, 1, 0, 1, 3, 2, 1, 11, 4, 15, 2, 3, 0, 2, 2, 4, 1, 3, 1, 4, 12, 5, 8, 10, 67, 0, 1, 14, 1,
    3, 1, 4, 7, 10, 83, 1, 4, 0, 1, 3, 2, 4, 11, 55, 0, 0, 14, 2, 3, 0, 0, 1, 3, 10, 109, 1, 3, 0, 10, 7, 3, 1, 3, 0,
    10, 6, 2, 3, 11, 90, 14, 2, 4, 2, 3, 1, 4, 0, 0, 9, 10, 124, 1, 3, 14, 1, 3, 1, 4, 7, 1, 4, 2, 3, 2, 4, 11, 114,
  }
  local st = zeros(100)
  local rs = zeros(100)
  local var = zeros(16)
  local function main(n)
    var[0] = n
    local pc = 0
    local sp = 0
    local rp = 0
    local steps = 0
    local running = 1
    while running ~= 0 do
      local op = code[pc]
      pc = pc + 1
      steps = steps + 1
      if op == 0 then
        sp = sp + 1
        st[sp] = code[pc]
        pc = pc + 1
      elseif op == 1 then
        sp = sp + 1
        st[sp] = var[code[pc]]
        pc = pc + 1
      elseif op == 2 then
        var[code[pc]] = st[sp]
        sp = sp - 1
        pc = pc + 1
      elseif op == 3 then
        sp = sp - 1
        st[sp] = st[sp] + st[sp + 1]
      elseif op == 4 then
        sp = sp - 1
        st[sp] = st[sp] - st[sp + 1]
      elseif op == 5 then
        sp = sp - 1
        st[sp] = st[sp] * st[sp + 1]
      elseif op == 6 then
        sp = sp - 1
        st[sp] = floor(st[sp] / st[sp + 1])
      elseif op == 7 then
        sp = sp - 1
        st[sp] = st[sp] % st[sp + 1]
      elseif op == 8 then
        sp = sp - 1
        if st[sp] < st[sp + 1] then
          st[sp] = 1
        else
          st[sp] = 0
        end
      elseif op == 9 then
        sp = sp - 1
        if st[sp] == st[sp + 1] then
          st[sp] = 1
        else
          st[sp] = 0
        end
      elseif op == 10 then
        if st[sp] == 0 then
          pc = code[pc]
        else
          pc = pc + 1
        end
        sp = sp - 1
      elseif op == 11 then
        pc = code[pc]
      elseif op == 12 then
        sp = sp + 1
        st[sp] = st[sp - 1]
      elseif op == 13 then
        rs[rp] = pc + 1
        rp = rp + 1
        pc = code[pc]
      elseif op == 14 then
        rp = rp - 1
        pc = rs[rp]
      elseif op == 15 then
        running = 0
      elseif op == 16 then
        sp = sp - 1
      end
    end
    write(format("%d\n", var[2] + steps))
  end
  main(size)
end

function loops.table(size)
  local function main(n)
    for i = 1, (n + 1) - 1 do
      write(format("%d\n", i))
      write(format("%.17g\n", sqrt(i)))
    end
  end
  main(size)
end

function loops.crctable(n)
  local T = {
    [0] = 0, 4129, 8258, 12387, 16516, 20645, 24774, 28903, 33032, 37161, 41290, 45419, 49548, 53677, 57806, 61935,
  }
  local P = {0x7E, 0x01, 0x10, 0x00, 0xA5, 0x5A, 0xFF, 0x03, 0x42, 0x99, 0xC0, 0x0D}
  local total = 0
  for r = 0, n - 1 do
    local crc = 65535
    for i = 1, #P do
      local b = band(P[i] + r, 0xFF)
      crc = bxor(band(lshift(crc, 4), 0xFFFF), T[bxor(rshift(crc, 12), rshift(b, 4))])
      crc = bxor(band(lshift(crc, 4), 0xFFFF), T[bxor(rshift(crc, 12), band(b, 15))])
    end
    total = (total * 31 + crc) % 1000003
  end
  print(total)
end

function loops.pid(n)
  local y, integral, last, cost, dt = 20, 0, 0, 0, 0.01
  for i = 0, n - 1 do
    local err = (floor(i / 500) % 2 == 0 and 60.5 or 35.25) - y
    integral = integral + err * dt
    local u = max(0, min(100, 2.5 * err + 0.8 * integral + 0.05 * (err - last) / dt))
    last = err
    y = y + (0.9 * u - (y - 20)) * dt / 1.7
    cost = cost + abs(err) * dt
  end
  print(rounded(cost / n * 1e6))
end

function loops.modbus(n)
  local hits = 0
  for i = 0, n - 1 do
    local unit, reg, value = 1 + i % 16, 0x100 + i % 50, i * 125 % 5000
    local lrc = band(-(unit + 6 + rshift(reg, 8) + band(reg, 255) + rshift(value, 8) + band(value, 255)), 255)
    local frame = format(":%02X06%04X%04X%02X", unit, reg, value, lrc)
    if frame == ":010601000000F8" then hits = hits + 1 end
    if i % 9973 == 0 then print("TX " .. frame) end
  end
  print(hits)
end

function loops.hexdump(count)
  local repeats, before = 0, "none"
  for n = 0, count - 1 do
    local address = band(n * 16, 0xFFFF)
    local sum = 16 + rshift(address, 8) + band(address, 255)
    local record = format(":10%04X00", address)
    for j = 0, 15 do
      local h = format("%02X", band(n * 13 + j * j * 7 + rshift(n, 5), 255))
      record = record .. h
      sum = sum + tonumber(h, 16)
    end
    local check = format("%02X", band(-sum, 255))
    record = record .. check
    if check == before then repeats = repeats + 1 end
    before = check
    if n % 4999 == 0 then print(record) end
  end
  print(repeats)
end

function loops.routes(n)
  local from, dest, len, order = zeros(8064), zeros(8064), zeros(8064), zeros(8064)
  local link, to, cost, key, val = zeros(16130), zeros(16130), zeros(16130), zeros(16130), zeros(16130)
  local head, dist, prev, parent, count = zeros(4096), zeros(4096), zeros(4096), zeros(4096), zeros(202)
  local seed, m, h, farthest, hops, tree = 20240607, 0, 0, 0, 0, 0
  local function random() seed = seed * 16807 % 2147483647; return seed end
  local function road(u, v)
    local w, e = 1 + random() % 200, 2 * m + 1
    from[m], dest[m], len[m] = u, v, w
    to[e], cost[e], link[e], head[u] = v, w, head[u], e
    to[e + 1], cost[e + 1], link[e + 1], head[v] = u, w, head[v], e + 1
    m = m + 1
  end
  local function push(k, v)
    h = h + 1
    local i = h
    while i > 1 do
      local j = rshift(i, 1)
      if key[j] <= k then break end
      key[i], val[i], i = key[j], val[j], j
    end
    key[i], val[i] = k, v
  end
  local function pop()
    local d, u, k, v, i = key[1], val[1], key[h], val[h], 1
    h = h - 1
    while 2 * i <= h do
      local j = 2 * i
      if j < h and key[j + 1] < key[j] then j = j + 1 end
      if k <= key[j] then break end
      key[i], val[i], i = key[j], val[j], j
    end
    key[i], val[i] = k, v
    return d, u
  end
  local function search(origin)
    for u = 0, 4095 do dist[u] = 1e9 end
    dist[origin] = 0
    push(0, origin)
    while h > 0 do
      local d, u = pop()
      if d == dist[u] then
        local e = head[u]
        while e ~= 0 do
          local v, k = to[e], d + cost[e]
          if k < dist[v] then dist[v], prev[v] = k, u; push(k, v) end
          e = link[e]
        end
      end
    end
  end
  local function find(x)
    while parent[x] ~= x do parent[x] = parent[parent[x]]; x = parent[x] end
    return x
  end
  for _ = 1, n do
    for u = 0, 4095 do head[u] = 0 end
    m = 0
    for u = 0, 4095 do
      if u % 64 ~= 63 then road(u, u + 1) end
      if u < 4032 then road(u, u + 64) end
    end
    for _ = 1, 3 do
      local origin, v = random() % 4096, 0
      search(origin)
      for u = 0, 4095 do if dist[u] > dist[v] then v = u end end
      farthest = farthest + dist[v]
      while v ~= origin do v, hops = prev[v], hops + 1 end
    end
    for i = 0, 201 do count[i] = 0 end
    for e = 0, m - 1 do local w = len[e] + 1; count[w] = count[w] + 1 end
    for i = 1, 201 do count[i] = count[i] + count[i - 1] end
    for e = 0, m - 1 do local w = len[e]; order[count[w]] = e; count[w] = count[w] + 1 end
    for u = 0, 4095 do parent[u] = u end
    for i = 0, m - 1 do
      local e = order[i]
      local u, v = find(from[e]), find(dest[e])
      if u ~= v then parent[u], tree = v, tree + len[e] end
    end
  end
  show(farthest, hops, tree)
end

function loops.codec(n)
  local forward, inverse, step, zigzag = zeros(64), zeros(64), zeros(64), zeros(64)
  local block, spare, level, freq, weight, image = zeros(64), zeros(64), zeros(64), zeros(256), zeros(256), zeros(4096)
  local seed, bits, squares, place, h = 77, 0, 0, 0, 0
  for i = 0, 7 do
    for j = 0, 7 do
      local t = (i == 0 and 1448 or floor(2048 * cos((2 * j + 1) * i * math.pi / 16) + 0.5)) / 4096
      forward[8 * i + j], inverse[8 * j + i], step[8 * i + j] = t, t, 6 + 3 * (i + j)
    end
  end
  for d = 0, 14 do
    for i = max(0, d - 7), min(7, d) do
      zigzag[place] = d % 2 == 1 and 8 * i + d - i or 8 * (d - i) + i
      place = place + 1
    end
  end
  local function pass(m, p, q)
    for i = 0, 7 do
      for j = 0, 7 do
        local t = 0
        for k = 0, 7 do t = t + m[8 * j + k] * p[8 * i + k] end
        q[8 * j + i] = t
      end
    end
  end
  local function runs()
    local gap = 0
    for i = 0, 63 do
      local t = abs(level[zigzag[i]])
      if t == 0 then
        gap = gap + 1
      else
        while gap > 15 do freq[240], gap = freq[240] + 1, gap - 16 end
        local k = 0
        while t ~= 0 do t, k = rshift(t, 1), k + 1 end
        freq[16 * gap + k] = freq[16 * gap + k] + 1
        bits, gap = bits + k, 0
      end
    end
    if gap ~= 0 then freq[0] = freq[0] + 1 end
  end
  local function code(o)
    for y = 0, 7 do for x = 0, 7 do block[8 * y + x] = image[o + 64 * y + x] - 128 end end
    pass(forward, block, spare)
    pass(forward, spare, block)
    for i = 0, 63 do local t = floor(block[i] / step[i] + 0.5); level[i], block[i] = t, t * step[i] end
    runs()
    pass(inverse, block, spare)
    pass(inverse, spare, block)
    for y = 0, 7 do
      for x = 0, 7 do
        local d = min(255, max(0, floor(block[8 * y + x] + 128.5))) - image[o + 64 * y + x]
        squares = squares + d * d
      end
    end
  end
  local function lightest()
    local j = 0
    for i = 0, h - 1 do if weight[i] < weight[j] then j = i end end
    local t = weight[j]
    h = h - 1
    weight[j] = weight[h]
    return t
  end
  for f = 0, n - 1 do
    for y = 0, 63 do
      for x = 0, 63 do
        seed = seed * 16807 % 2147483647
        local t, i, j = x + y + seed % 24, x - f % 64, y - 32
        if i * i + j * j < 300 then t = t + 90 end
        image[64 * y + x] = t
      end
    end
    for i = 0, 255 do freq[i] = 0 end
    for v = 0, 7 do for u = 0, 7 do code(512 * v + 8 * u) end end
    h = 0
    for i = 0, 255 do if freq[i] ~= 0 then weight[h], h = freq[i], h + 1 end end
    while h > 1 do
      local w = lightest() + lightest()
      weight[h], h, bits = w, h + 1, bits + w
    end
  end
  show(bits, squares)
end

function loops.maze(n)
  local grid, dist, list, choice, steps = zeros(4096), zeros(4096), zeros(4096), zeros(4), {[0] = 1, 64, -1, -64}
  local entry, exit, seed, length, turns, walked, filled = 193, 3965, 1, 0, 0, 0, 0
  local function random() seed = band(seed * 25173 + 13849, 65535); return rshift(seed, 8) end
  local function carve()
    local top, p = 0, entry
    grid[p] = 0
    while true do
      local c = 0
      for d = 0, 3 do if grid[p + 2 * steps[d]] == 1 then choice[c], c = steps[d], c + 1 end end
      if c > 0 then
        local e = choice[random() % c]
        list[top], top = p, top + 1
        grid[p + e], grid[p + 2 * e], p = 0, 0, p + 2 * e
      elseif top == 0 then
        return
      else
        top = top - 1
        p = list[top]
      end
    end
  end
  local function flood()
    for p = 0, 4095 do dist[p] = 0 end
    local head, tail = 0, 1
    list[0], dist[exit] = exit, 1
    while head < tail do
      local p = list[head]
      head = head + 1
      for d = 0, 3 do
        local q = p + steps[d]
        if grid[q] == 0 and dist[q] == 0 then dist[q], list[tail], tail = dist[p] + 1, q, tail + 1 end
      end
    end
  end
  local function prune(p)
    while grid[p] == 0 and p ~= entry and p ~= exit do
      local c, q = 0, 0
      for d = 0, 3 do if grid[p + steps[d]] == 0 then c, q = c + 1, p + steps[d] end end
      if c ~= 1 then return end
      grid[p], filled, p = 2, filled + 1, q
    end
  end
  for round = 1, n do
    seed = band(seed + round, 65535)
    for i = 0, 4095 do grid[i] = 2 end
    for y = 1, 30 do for x = 0, 30 do grid[128 * y + 65 + 2 * x] = 1 end end
    carve()
    for _ = 1, 40 do
      local x = random() % 30
      grid[random() % 30 * 128 + 2 * x + entry + 1] = 0
    end
    flood()
    local p, d = entry, 0
    while p ~= exit do
      if dist[p + steps[d]] == dist[p] - 1 then
        p, length = p + steps[d], length + 1
      else
        d, turns = band(d + 1, 3), turns + 1
      end
    end
    p, d = entry, 0
    while p ~= exit do
      d = band(d + 3, 3)
      while grid[p + steps[d]] ~= 0 do d = band(d + 1, 3) end
      p, walked = p + steps[d], walked + 1
    end
    for i = entry, exit do prune(i) end
  end
  show(length % 65536, turns % 65536, walked % 65536, filled % 65536)
end

function loops.payroll(n)
  local rates, starts = {1450, 1725, 2100, 2680, 3350, 4900}, {360, 480, 540, 840, 960}
  local contracts = {"hourly", "hourly", "salaried", "casual", "hourly"}
  local bands, percents = {24000, 48000, 60000, 9000000}, {0, 12, 27, 41}
  local cash = {5000, 2000, 1000, 500, 100, 25, 10, 5, 1}
  local seed, nets, taxes, pensions, sick, pieces, checks, highest = 4711, 0, 0, 0, 0, 0, 0, 0
  for id = 0, n - 1 do
    seed = seed * 48271 % 2147483647
    local rate, contract, children = rates[seed % 6 + 1], contracts[floor(seed / 7) % 5 + 1], floor(seed / 100) % 4
    local plain, extra, night = 0, 0, 0
    for day = 0, 6 do
      seed = seed * 48271 % 2147483647
      local roll = seed % 100
      if day < 5 and roll < 4 then
        sick = sick + 1
        if contract ~= "casual" then plain = plain + 480 end
      elseif day < 5 or roll < 20 then
        local worked = 300 + floor(seed / 1000) % 330
        local finish = starts[floor(seed / 100) % 5 + 1] + worked
        if worked > 360 then worked = worked - 30 end
        worked = floor((worked + 7) / 15) * 15
        if finish > 1320 then night = night + finish - 1320 end
        if day == 6 then
          extra = extra + worked
        else
          plain, extra = plain + min(worked, 480), extra + max(worked - 480, 0)
        end
      end
    end
    if plain > 2400 then plain, extra = 2400, extra + plain - 2400 end
    local gross = contract == "salaried" and 40 * rate or floor((plain * 4 + extra * 6 + night) * rate / 240)
    if contract == "casual" then gross = gross + floor(gross / 8) end
    local pension = contract ~= "casual" and rate > 1500 and min(floor(gross * 55 / 1000), 9000) or 0
    local left, tax = max(gross - pension - 3500 * children, 0), 0
    for b = 1, 4 do
      local slice = min(left, bands[b])
      tax, left = tax + floor((slice * percents[b] + 50) / 100), left - slice
      if left == 0 then break end
    end
    local net = gross - pension - tax
    nets, taxes, pensions, highest = nets + net, taxes + tax, pensions + pension, max(highest, net)
    if contract == "casual" then
      for c = 1, 9 do pieces, net = pieces + floor(net / cash[c]), net % cash[c] end
    else
      local reference, sum, weight = 1000000 + id, 0, 2
      repeat
        sum, reference, weight = sum + reference % 10 * weight, floor(reference / 10), weight + 1
      until reference == 0
      checks = checks + (11 - sum % 11) % 11
    end
  end
  show(nets, taxes, pensions, sick, pieces, checks, highest)
end

function loops.fir(n)
  local taps, x, y, seed, total = zeros(16), zeros(4112), zeros(4096), 3, 0
  for k = 0, 15 do taps[k] = (k + 1) * (16 - k) / 1024 end
  for i = 0, 4111 do seed = seed * 16807 % 2147483647; x[i] = seed % 2001 - 1000 end
  for r = 0, n - 1 do
    for i = 0, 4095 do y[i] = 0 end
    for k = 0, 15 do
      local c = taps[k]
      for i = 0, 4095 do y[i] = y[i] + c * x[i + k] end
    end
    total, x[r % 4096] = total + abs(y[r % 4096]), r % 1000
  end
  show(floor(total))
end

function loops.quadratic(n)
  local re, im, cr, ci, total = zeros(2000), zeros(2000), zeros(2000), zeros(2000), 0
  for i = 0, 1999 do cr[i], ci[i] = i % 50 / 100 - 0.3, floor(i / 50) / 50 - 0.4 end
  for _ = 1, n do
    for i = 0, 1999 do
      local x, y = re[i], im[i]
      re[i], im[i] = x * x - y * y + cr[i], 2 * x * y + ci[i]
    end
  end
  for i = 0, 1999 do total = total + re[i] * re[i] + im[i] * im[i] end
  show(floor(total * 1e6))
end

function loops.peakhold(n)
  local m, seed, total = 3000, 8, 0
  local signal, gain, peak = zeros(2 * m), zeros(m), zeros(m)
  for i = 0, 2 * m - 1 do seed = seed * 16807 % 2147483647; signal[i] = seed % 2001 - 1000 end
  for i = 0, m - 1 do gain[i] = 1 + i / m end
  for r = 0, n - 1 do
    local o = r * 37 % m
    for i = 0, m - 1 do peak[i] = max(abs(signal[o + i] * gain[i]), peak[i] * 0.99) end
  end
  for i = 0, m - 1 do total = total + peak[i] end
  show(floor(total * 100))
end

function loops.crossfade(n)
  local a, b, c, total = zeros(4096), zeros(4096), zeros(4096), 0
  for i = 0, 4095 do a[i], b[i] = band(i * 7, 255), band(rshift(i * i, 5), 255) end
  for r = 1, n do
    local w, j = band(r, 255), band(r * 29, 4095)
    for i = 0, 4095 do c[i] = rshift(a[i] * w + b[i] * (256 - w), 8) end
    total, a[j] = total + c[j], c[j]
  end
  show(total % 65536)
end

function loops.align(n)
  local words, seed, best, total = zeros(15000), 1, 65535, 0
  for i = 0, 14999 do seed = band(seed * 25173 + 13849, 65535); words[i] = rshift(seed, 11) end
  for r = 1, n do
    local o, d = 3000 + r % 9000, 0
    for i = 0, 2047 do d = d + abs(words[i] - words[o + i]) end
    best, total = min(best, d), total + d
  end
  show(best, total % 65536)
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

function loops.epidemic(n)
  local peaks = 0
  for town = 0, n - 1 do
    local contact, healthy, ill, peak = 0.15 + 0.4 * town / n, 0.999, 0.001, 0
    for _ = 1, 2000 do
      local caught, cured = contact * healthy * ill / 12, 0.1 * ill / 12
      healthy, ill = healthy - caught, ill + caught - cured
      peak = max(peak, ill)
    end
    peaks = peaks + peak
  end
  show(floor(peaks * 1000))
end

function loops.polygon(n)
  local c, s, x, y, length = cos(2 * math.pi / n), sin(2 * math.pi / n), 1, 0, 0
  for _ = 1, n do
    local u, v = x * c - y * s, x * s + y * c
    local dx, dy = 3.5 * (u - x), 1.25 * (v - y)
    length, x, y = length + sqrt(dx * dx + dy * dy), u, v
  end
  show(floor(length * 10000))
end

function loops.topics(n)
  local rooms, sensors = {"kitchen", "hall", "attic", "garage", "cellar"}, {"temp", "humidity", "door"}
  local seed, last, repeats, wanted = 1, "none", 0, 0
  for _ = 1, n do
    seed = seed * 75 % 65537
    local topic = "home/" .. rooms[seed % 5 + 1] .. "/" .. sensors[seed % 3 + 1] .. "/" .. rshift(seed, 4) % 12
    if topic == last then repeats = repeats + 1 end
    last = topic
    if topic == "home/attic/temp/3" or topic == "home/garage/door/11" then wanted = wanted + 1 end
  end
  print(repeats, wanted, last)
end

-- A lift in an office block, second by second.
function loops.lift(days)
  local floors, capacity, storey, top_speed = 12, 10, 3500, 1750
  local rates = {20, 70, 45, 25, 30, 60, 55, 25, 35, 65, 20, 5}
  local at_lobby = {90, 90, 70, 30, 20, 15, 70, 30, 15, 5, 5, 10}
  local to_lobby = {20, 20, 30, 40, 60, 90, 50, 40, 70, 95, 95, 90}
  local carried, refused, waited, stops, energy, worst, slow_hours = 0, 0, 0, 0, 0, 0, 0
  lehmer = 2718
  for _ = 1, days do
    local waiting, riding = array_of(floors, 0), array_of(floors, 0)
    local queue, load, level, height, speed, heading, timer, target, state = 0, 0, 0, 0, 0, 1, 0, 0, "idle"
    local function wanted(at, room) return riding[at] > 0 or room and waiting[at] > 0 end
    local function nearest(from, step, room)
      for at = from + step, step > 0 and floors - 1 or 0, step do
        if wanted(at, room) then return at end
      end
    end
    for hour = 1, #rates do
      local rate, hour_wait, hour_calls = rates[hour], 0, 0
      for _ = 1, 3600 do
        if next_draw() % 1000 < rate then
          local r = next_draw()
          local from = r % 100 < at_lobby[hour] and 0 or 1 + floor(r / 100) % (floors - 1)
          if waiting[from] == 15 then
            refused = refused + 1
          else
            waiting[from], queue, hour_calls = waiting[from] + 1, queue + 1, hour_calls + 1
          end
        end
        hour_wait = hour_wait + queue
        if state == "moving" then
          local left = abs(target * storey - height)
          speed = min(speed + 600, top_speed, floor(sqrt(1200 * left)), left)
          height = height + heading * speed
          energy = energy + 5 + max(0, floor((75 * load - 300) * heading * speed / 10000))
          if speed >= left then level, speed, state = target, 0, "idle" end
        elseif state == "doors" then
          energy, timer = energy + 2, timer - 1
          if timer <= 0 then state = "idle" end
        elseif state == "open" then
          local leaving = riding[level]
          riding[level], load, carried = 0, load - leaving, carried + leaving
          local boarding = min(waiting[level], capacity - load)
          for _ = 1, boarding do
            local r = next_draw()
            local to = (level + 1 + floor(r / 100) % (floors - 1)) % floors
            if level ~= 0 and r % 100 < to_lobby[hour] then to = 0 end
            riding[to] = riding[to] + 1
          end
          waiting[level], queue, load = waiting[level] - boarding, queue - boarding, load + boarding
          timer, state = 3 + leaving + boarding, "doors"
        else
          energy = energy + 1
          if queue > 0 or load > 0 then
            local room = load < capacity
            if wanted(level, room) then
              state, stops = "open", stops + 1
            else
              local ahead = nearest(level, heading, room)
              if not ahead then heading = -heading end
              target, state = ahead or nearest(level, heading, room), "moving"
            end
          end
        end
      end
      local mean = floor(hour_wait / max(1, hour_calls))
      waited, worst = waited + hour_wait, max(worst, mean)
      if mean > 45 then slow_hours = slow_hours + 1 end
    end
  end
  show(carried, refused, stops, waited, worst, slow_hours, energy)
end

function loops.midpoint(n)
  local h, sum = 1 / n, 0
  for i = 0, n - 1 do
    local x = (i + 0.5) * h
    sum = sum + 4 / (1 + x * x)
  end
  return "area=" .. floor(sum * h * 1e6 + 0.5)
end

function loops.welford(n)
  local seed, mean, squares = 1, 0, 0
  for i = 1, n do
    seed = seed * 16807 % 2147483647
    local x = 20 + 5 * seed / 2147483647
    local delta = x - mean
    mean = mean + delta / i
    squares = squares + delta * (x - mean)
  end
  show(rounded(mean * 10000), rounded(sqrt(squares / n) * 10000))
end

function loops.resistors(n)
  local series = {1.0, 1.2, 1.5, 1.8, 2.2, 2.7, 3.3, 3.9, 4.7, 5.6, 6.8, 8.2}
  local supplies, decades, found = {3.30, 5.00, 12.0}, {1e3, 1e4}, 0
  for t = 0, n - 1 do
    local supply, decade, target = supplies[t % 3 + 1], decades[band(t, 1) + 1], 0.6037 + band(t, 0xFF) * 1.0e-2
    for i = 1, #series do
      local top = series[i] * decade
      for j = 1, #series do
        local bottom = series[j] * 1e3
        if abs(supply * bottom / (top + bottom) - target) <= 2.5e-2 and supply / (top + bottom) < 7.7e-4 then
          found = found + 1
        end
      end
    end
  end
  show(found)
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

function loops.greenhouse(n)
  local cloud_of, rain_of = {[0] = 0.05, 0.35, 0.7, 0.9}, {[0] = 0, 0, 40, 260}
  local price_of = {[0] = 9, 9, 21, 17, 28, 14}
  local seed, sky, inside, humidity, soil, tank, crop, sensed = 4711, 0, 16, 60, 55, 2000, 0, 16
  local mode, pumping = "IDLE", false
  local heating_cost, heater_starts, vent_steps, mains_litres = 0, 0, 0, 0
  local bad_readings, harvests, stress_days, hottest = 0, 0, 0, 0
  for day = 0, n - 1 do
    seed = seed * 16807 % 2147483647
    local roll = seed % 100
    if roll >= 55 then sky = floor(seed / 100) % 4 end
    local cloud, season = cloud_of[sky], -cos(2 * math.pi * (day % 365) / 365)
    local mean_outside, half_day = 10.5 + 9 * season + (roll - 50) / 17, 36.3 + 11 * season
    tank = min(tank + rain_of[sky], 4000)
    local low, high, light_sum = 100, -100, 0

    for step = 0, 143 do
      local from_noon = (step - 72) / half_day
      local sun = max(0, 1 - from_noon * from_noon) * (1 - 0.8 * cloud) * (0.7 + 0.3 * season)
      local outside = mean_outside + 4 - abs(step - 84) / 10
      light_sum = light_sum + sun

      seed = seed * 16807 % 2147483647
      if seed % 500 == 0 then
        bad_readings = bad_readings + 1
      else
        local reading = inside + (seed % 61 - 30) / 100
        sensed = sensed + 0.6 * (reading - sensed)
      end

      local excess = sensed - ((step < 42 or step >= 114) and 15 or 22)
      if mode == "HEAT" then
        if excess >= 1 then mode = "IDLE" end
      elseif mode == "VENT" then
        if excess <= 1.5 and humidity <= 80 then mode = "IDLE" end
      elseif excess <= -1.5 then
        mode, heater_starts = "HEAT", heater_starts + 1
      elseif excess >= 4 or humidity >= 88 then
        mode = "VENT"
      end

      local heat, leak = 0, 0.035
      if mode == "HEAT" then heat, heating_cost = 1.1, heating_cost + price_of[floor(step / 24)] end
      if mode == "VENT" then leak, vent_steps = 0.16, vent_steps + 1 end

      pumping = soil < 35 or pumping and soil < 65
      if pumping then
        soil = soil + 2.5
        if tank >= 25 then tank = tank - 25 else mains_litres = mains_litres + 25 end
      end

      inside = inside + heat + 1.7 * sun - leak * (inside - outside)
      local vapour = (0.04 + 0.5 * sun) * soil / 60
      soil = soil - vapour
      humidity = min(100, humidity + 4 * vapour - leak * (humidity - 62) - 0.4 * heat)
      low, high = min(low, inside), max(high, inside)
    end

    local growth = 30 * light_sum / (light_sum + 20)
    if low <= 12.5 or high >= 30 then stress_days, growth = stress_days + 1, growth / 2 end
    hottest, crop = max(hottest, high), crop + growth
    if crop >= 900 then harvests, crop = harvests + 1, 0 end
  end
  show(harvests, stress_days, rounded(100 * hottest), heating_cost, heater_starts, vent_steps)
  show(mains_litres, bad_readings)
  return mode
end

function loops.brewery(n)
  local styles, malt = {"lager", "bitter", "stout", "saison"}, {42.5, 47.0, 61.5, 52.25}
  local hops, cellar, rests = {0.11, 0.24, 0.19, 0.15}, {11.5, 18.5, 19.0, 24.5}, {52.0, 64.5, 72.0}
  local seed, energy, litres, strength, bitterness = 1516, 0, 0, 0, 0
  local cooler_starts, hours, premium, standard, dumped = 0, 0, 0, 0, 0
  for batch = 0, n - 1 do
    seed = seed * 16807 % 2147483647
    local k, room = seed % #styles + 1, 16.3 + 7.1 * sin(2 * math.pi * batch / 52)
    local starch = malt[k] * (0.72 + floor(seed / 4) % 100 / 1250)
    local volume, temp, sugar, dextrin, enzyme = 240, room + 25, 0, 0, 1

    for _, goal in ipairs(rests) do
      for _ = 1, 40 do
        local power = min(1.4, max(0, 0.6 * (goal - temp)))
        temp = temp + power - 0.004 * (temp - room)
        energy = energy + power * volume * 0.00116
        local off = (temp - 66) / 7
        local converted = 0.07 * starch * enzyme / (1 + off * off)
        starch = starch - converted
        if temp > 67.5 then
          sugar, dextrin, enzyme = sugar + 0.4 * converted, dextrin + 0.6 * converted, enzyme * 0.97
        else
          sugar, dextrin = sugar + 0.85 * converted, dextrin + 0.15 * converted
        end
      end
    end

    local alpha, iso = hops[k] * 65000, 0
    for minute = 0, 74 do
      if minute == 60 then alpha = alpha + hops[k] * 30000 end
      local turned = 0.0085 * alpha
      alpha, iso, volume = alpha - turned, iso * 0.998 + turned, volume * 0.9985
      energy = energy + volume * 0.00094
    end

    local goal = cellar[k]
    temp = 99.5
    repeat temp = temp - 0.06 * (temp - 6.5) until temp < goal

    local yeast, alcohol, esters, cooling = 0.2 + floor(seed / 400) % 50 / 170, 0, 0, false
    for _ = 1, 600 do
      hours = hours + 1
      local eaten = 0.31 * yeast * sugar / (sugar + 9) * (1 + 0.05 * (temp - 18))
      sugar, yeast, alcohol = sugar - eaten, yeast * 0.997 + 0.045 * eaten, alcohol + 0.48 * eaten
      esters = esters + eaten * max(0, temp - goal)
      temp = temp + 1.3 * eaten + 0.015 * (room - temp)
      local excess = temp - goal
      if not cooling and excess >= 0.8 then cooling, cooler_starts = true, cooler_starts + 1 end
      if cooling then
        temp, energy = temp - 0.55, energy + 0.06
        if excess <= -0.3 then cooling = false end
      end
      if sugar <= 0.4 then break end
    end

    local abv, ibu, body = 100 * alcohol / 0.789 / volume, iso / volume, 1000 * dextrin / volume
    if sugar < 1.5 and abv > 6.4 then
      litres, strength, bitterness = litres + volume, strength + abv, bitterness + ibu
      if esters < 9 and body > 30 or styles[k] == "saison" then premium = premium + 1 else standard = standard + 1 end
    else
      dumped = dumped + 1
    end
  end
  local sold = premium + standard
  show(premium, standard, dumped, rounded(1000 * strength / sold), rounded(1000 * bitterness / sold), rounded(litres))
  show(rounded(energy), cooler_starts, hours)
end

function loops.tramline(n)
  local lengths = {420.5, 610.0, 385.25, 890.0, 530.75, 745.5, 460.0, 655.5}
  local grades = {0.004, 0.021, -0.013, 0.0, 0.034, -0.027, -0.008, 0.011}
  local limits, demand = {11.1, 13.9, 8.3, 19.4, 13.9, 16.7, 11.1, 13.9}, {31, 22, 40, 12, 27, 18, 35, 9}
  local empty, dt, seed, motor, store = 38500, 0.5, 1881, 25.0, 0.8
  local drawn, recovered, carried, left_behind, signals, derated = 0, 0, 0, 0, 0, 0
  local punctual, late, total_time, hottest = 0, 0, 0, 0
  for trip = 0, n - 1 do
    local hour = 5 + trip % 18
    local crowd = (hour == 8 or hour == 17) and 2.5 or 1.0
    seed = seed * 48271 % 2147483647
    local brake, aboard, clock = seed % 10 < 3 and 0.83 or 1.13, 0, 0

    for leg = 1, #lengths do
      seed = seed * 48271 % 2147483647
      local leaving = floor(aboard * (10 + seed % 40) / 100)
      local waiting = floor(crowd * (floor(seed / 40) % demand[leg] + 4))
      local boarding = min(waiting, 140 - aboard + leaving)
      aboard, carried, left_behind = aboard - leaving + boarding, carried + boarding, left_behind + waiting - boarding
      local dwell = 8 + 0.25 * (leaving + boarding)
      if floor(seed / 4000) % 6 == 0 then dwell, signals = dwell + 22.5, signals + 1 end
      clock, motor = clock + dwell, 20 + (motor - 20) * exp(-dwell / 900)
      local mass, rated = empty + 74.3 * aboard, 360000
      if motor >= 78.5 then rated, derated = 250000, derated + 1 end

      local to_go, limit, slope, speed, mode = lengths[leg], limits[leg], 9.81 * grades[leg], 0, "POWER"
      repeat
        local drag = 0.018 + slope + 4.7 * speed * speed / mass
        local margin = to_go - speed * speed / (2 * brake) - speed * dt
        local pull = 0
        if mode == "BRAKE" or margin < 0 then
          mode, pull = "BRAKE", drag - brake
          local gain = min(1.6 - store, -0.7 * pull * mass * speed * dt / 3600000)
          store, recovered = store + gain, recovered + gain
        elseif mode == "COAST" then
          if limit - speed >= 1.5 then mode = "POWER" end
        else
          pull = min(1.21, rated / (mass * max(speed, 1)))
          local work = pull * mass * speed * dt / 3600000 / 0.88
          local from_store = min(store, 0.4 * work)
          store, drawn, motor = store - from_store, drawn + work - from_store, motor + 0.41 * pull * pull
          if speed >= limit then mode = "COAST" end
        end
        speed = max(0, speed + (pull - drag) * dt)
        to_go, motor, clock = to_go - speed * dt, motor - 0.0017 * (motor - 20), clock + dt
      until mode == "BRAKE" and speed <= 0.05
      hottest = max(hottest, motor)
    end

    total_time, motor = total_time + clock, 20 + (motor - 20) * 0.7
    if clock > 630 then late = late + 1 else punctual = punctual + 1 end
  end
  show(punctual, late, floor(total_time / 60), carried, left_behind, signals)
  show(rounded(drawn), rounded(recovered), derated, rounded(100 * hottest))
end

-- A twin returns its answer, or prints it and returns nothing.
print(loops[arg[1]](tonumber(arg[2])))
