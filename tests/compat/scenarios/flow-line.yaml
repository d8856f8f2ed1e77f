# The flexible flow line of Kia, Ghodsypour and Davoudpour (2017), with a setup between any two jobs.
format: 1
name: Flow line with setups
generate: {shop: flow-line, load: 0.95, setup_ratio: 0.2, skip: 0.05}
policy:
  routing: first-idle
  dispatch: hemddch
