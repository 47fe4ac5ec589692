chips = [
  'aip1616',
  'aip1632c',
  'aip1651',
  'aip1652',
  'aip33092',
  'tm1637',
  'tm1638',
  'tm1640',
  'aip650',
]

chip_sources = files('ack_driver.cpp', 'catalog.cpp', 'hookup.cpp')
foreach chip : chips
  chip_sources += files(chip + '.cpp', chip + '_row.cpp')
endforeach

chips_dep = declare_dependency(
  link_with: static_library(
    'chips',
    chip_sources,
    dependencies: [base_dep, wire_dep],
    # Each driver calls its commands what its datasheet does, and the datasheets agree.
    override_options: ['unity=off'],
  ),
  dependencies: [base_dep, wire_dep],
)
