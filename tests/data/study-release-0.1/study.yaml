format: 1
scenario: ../study-format-1/shop.yaml
set: {policy.routing: priced}
vary: {policy.dispatch: [fifo, spt]}
replications: 2
