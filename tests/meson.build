# Each folder's meson.build adds its program to `test_programs`.
test_programs = {}
test_headers = [headers, include_directories('.')]
harness_sources = files('harness/shader_cases.c', 'harness/test.c')
cases = find_program('../tools/cases')

if for_windows
  harness_sources += files('harness/assembler.c', 'harness/child.c', 'harness/com.c', 'harness/faults.c',
    'harness/imports.c', 'harness/png.c')
  fixture_sources = files('harness/canvas.c', 'harness/discrete.c', 'harness/driver.c', 'harness/fixture.c',
    'harness/lighting.c', 'harness/matrix.c', 'harness/sweep.c')
  subdir('d3d9')
  subdir('d3d8')
  subdir('d3drm')
else
  subdir('native')
  subdir('fuzz')
endif

foreach name, program : test_programs
  foreach gpu : width == 'x64' ? ['full', 'minimal'] : ['full']
    test(name + '-' + gpu, cases, depends: program, timeout: 0, verbose: true,
      args: ['--no-build', '--arch', width, '--gpu', gpu, '--tally', meson.project_build_root() / 'tallies', '^' + name + '/'] +
        (gpu == 'minimal' ? ['--discrete'] : []))
  endforeach
endforeach

test('installer', find_program('installer/cases'), depends: installer, timeout: 0, verbose: true,
  args: [width, installer.full_path(), meson.project_build_root() / 'tallies'])
