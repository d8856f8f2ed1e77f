format: 1
scenario: shop.yaml
vary: {policy.dispatch: [fifo, spt]}
replications: 2
