# The tyre-mould shop of Zhong et al. (2020): one-off assemblies on eight busy machines, with
# breakdowns, rework and rush orders at 6% each. Compare --release immediate --routing rs.
format: 1
name: Mould shop
generate: {shop: mould-shop, disturbance: 0.06}
policy:
  release: {rule: prsa2, period: 4, norm: 8}
  routing: stpt
  dispatch: pst
