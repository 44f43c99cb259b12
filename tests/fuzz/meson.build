# Each fuzzer gets a short seeded round as a test. For a long one:
# build/native/tests/fuzz/NAME-fuzzer -max_total_time=600 CORPUS_FOLDER
fuzzers = {
  'cache': {'sources': ['cache.c'], 'runs': 20000},
  'd3d8-tokens': {'sources': ['d3d8_tokens.c'], 'runs': 20000},
  'retained-files': {'sources': ['retained_files.c'], 'runs': 4000},
  'retained-script': {'sources': ['retained_script.c', 'retained_calls.c'], 'runs': 4000},
  'settings': {'sources': ['settings.c'], 'runs': 5000},
  'shader': {'sources': ['shader.c'], 'runs': 1500},
}

foreach name, fuzzer : compiler.get_id() == 'clang' ? fuzzers : {}
  program = executable(name + '-fuzzer', 'fuzz.c', fuzzer['sources'], dependencies: native_dependency,
    link_args: '-fsanitize=fuzzer', build_by_default: false)
  test('fuzz-' + name, program, timeout: 300, workdir: meson.current_build_dir(),
    args: ['-seed=1', '-runs=@0@'.format(fuzzer['runs']), '-verbosity=0', name + '-corpus'])
endforeach
