-- The Math++, Grammer and uScript workloads as a Lua programmer would write them: luajit loops.lua NAME SIZE
local band, bxor, lshift, rshift = bit.band, bit.bxor, bit.lshift, bit.rshift
local loops = {}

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

print(loops[arg[1]](tonumber(arg[2])))
