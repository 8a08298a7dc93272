local floor, format, type = math.floor, string.format, type

local DAYS = 3000
local PRODUCTS, MOST_PER_ORDER, SHELF_LIMIT = 500, 50, 1000

local seed = 1

local function random(limit)
  seed = seed * 48271 % 2147483647
  return seed % limit
end

local function require_integer(name, value)
  if type(value) ~= "number" or value % 1 ~= 0 then
    error(format("%s must be an integer, not %s", name, type(value)))
  end
end

local function require_between(name, value, low, high)
  require_integer(name, value)
  if value < low or value > high then
    error(format("%s must be between %d and %d, but is %d", name, low, high, value))
  end
  return value
end

local Product = {}
Product.__index = Product

function Product.new(name, price)
  require_between("price", price, 1, 100000)
  return setmetatable({ name = name, price = price, stock = 0 }, Product)
end

function Product:receive(quantity)
  require_between("delivery", quantity, 1, SHELF_LIMIT)
  if self.stock + quantity > SHELF_LIMIT then
    error(format("no room for %d more of %s", quantity, self.name))
  end
  self.stock = self.stock + quantity
end

function Product:take(quantity)
  if quantity > self.stock then
    error(format("%d of %s wanted, but only %d left", quantity, self.name, self.stock))
  end
  self.stock = self.stock - quantity
end

function Product:quote(quantity, discount)
  require_between("discount", discount, 0, 100)
  return floor(self.price * quantity * (100 - discount) / 100)
end

local Store = {}
Store.__index = Store

function Store.new(products)
  return setmetatable({ products = products, takings = 0, deliveries = 0 }, Store)
end

function Store:product(number)
  return self.products[require_between("product number", number, 1, #self.products)]
end

function Store:charge(amount)
  if amount < 0 then error("cannot charge " .. amount .. " cents") end
  self.takings = self.takings + amount
end

function Store:fulfil(order)
  local product = self:product(order.product)
  local quantity = require_between("quantity", order.quantity, 1, MOST_PER_ORDER)
  if product.stock < quantity then
    product:receive(SHELF_LIMIT - MOST_PER_ORDER)
    self.deliveries = self.deliveries + 1
  end
  product:take(quantity)
  self:charge(product:quote(quantity, order.discount))
end

local function main()
  seed = 1
  local products, orders = {}, {}
  for i = 1, PRODUCTS do products[i] = Product.new("item-" .. i, 50 + random(5000)) end
  for i = 1, 10000 do
    local product, quantity = 1 + random(PRODUCTS), 1 + random(MOST_PER_ORDER)
    orders[i] = { product = product, quantity = quantity, discount = 5 * random(6) }
  end

  local store = Store.new(products)
  for _ = 1, DAYS do
    for i = 1, #orders do store:fulfil(orders[i]) end
  end
  print(format("%d %d", store.takings, store.deliveries))
end

for _ = 1, tonumber(arg[1] or 1) do main() end
