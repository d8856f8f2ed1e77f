# One complex product, after Yang, Xie and Zhang (2023). Try: takt plan examples/assembly-tree.yaml --method mfisa
format: 1
name: Assembly tree
generate: {shop: assembly-tree, operations: 140, machines: 10}
