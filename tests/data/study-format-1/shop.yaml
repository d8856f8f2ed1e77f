stages: {cut: [saw]}
products: {bar: {route: [{stage: cut, time: exp(5)}]}}
arrivals: {every: exp(6), count: 20, allowance: 10}
