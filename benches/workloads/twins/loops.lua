-- The Math++, Grammer and uScript workloads as a Lua programmer would write them: luajit loops.lua NAME SIZE
local band, bxor, lshift, rshift = bit.band, bit.bxor, bit.lshift, bit.rshift
local abs, exp, floor, log = math.abs, math.exp, math.floor, math.log
local max, min, sin, sqrt = math.max, math.min, math.sin, math.sqrt
local format = string.format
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

local function times(a, words, k)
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
    for k = 2, 3000 do words = times(a, words, k) end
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

print(loops[arg[1]](tonumber(arg[2])))
