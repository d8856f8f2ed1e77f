# The hybrid flow shop of Weng, Wei and Fujimura (2012). Each seed draws another shop.
format: 1
name: Flow shop
generate: {shop: flow-shop, stages: 20, products: 15, orders: 500, due: fixed, load: 0.8}
policy:
  routing: brs+iem
