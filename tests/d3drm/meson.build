d3drm_test_sources = files(
  '../harness/discrete.c',
  '../harness/driver.c',
  'devices.c',
  'drawing.c',
  'files.c',
  'lights.c',
  'misuse.c',
  'overlay.c',
  'scene.c',
  'settings.c',
  'stage.c',
)
test_programs += {'d3drm': executable('d3drm-tests', harness_sources, d3drm_test_sources,
  include_directories: [test_headers, d3drm_headers], link_args: ['-lddraw', '-ldxguid', '-luuid', '-lgdi32'],
  c_args: '-DDRIVER_DLL="d3drm.dll"', override_options: ['optimization=0'], build_by_default: false)}
