d3d8_test_sources = files(
  '../d3d9/light_equations.c',
  '../d3d9/light_table.c',
  '../d3d9/misused_draws.c',
  '../d3d9/misused_resources.c',
  '../d3d9/null_arguments.c',
  '../d3d9/random_calls.c',
  '../d3d9/random_resources.c',
  '../d3d9/settings.c',
  '../d3d9/settings_display.c',
  '../harness/screen.c',
  '../d3d9/overlay.c',
  'resources.c',
  'shaders.c',
  'states.c',
)
test_programs += {'d3d8': executable('d3d8-tests', harness_sources, fixture_sources, d3d8_test_sources,
  c_args: '-DTEST_D3D8', include_directories: test_headers, link_args: ['-ldxguid', '-luuid', '-lgdi32'],
  override_options: ['optimization=1'], build_by_default: false)}
