# Each shader becomes a header with one array: stretch.frag gives `stretch_frag` in "shaders/stretch.frag.h".
glslang = find_program('glslangValidator', native: true)
embedded_shaders = []
foreach name : [
  'present.frag',
  'rectangle.vert',
  'stretch.frag',
  'stretch_depth.frag',
  'stretch_samples.frag',
]
  embedded_shaders += custom_target(name, input: name, output: name + '.h', depfile: name + '.d',
    command: [glslang, '--quiet', '--target-env', 'vulkan1.1', '--vn', name.underscorify(), '--depfile', '@DEPFILE@',
              '-o', '@OUTPUT@', '@INPUT@'])
endforeach

# The fixed-function shaders are built several times, for what a specialization constant cannot change: their interface,
# and the amount of code that a driver must read. They are optimised here, once, rather than by every player's driver.
foreach name, source : {
  'fixed_vert': ['fixed.vert'],
  'fixed_vert_clipped': ['fixed.vert', '-DCLIP_PLANES=6'],
  'fixed_vert_per_pixel': ['fixed.vert', '-DPER_PIXEL_LIGHTING'],
  'fixed_vert_per_pixel_clipped': ['fixed.vert', '-DPER_PIXEL_LIGHTING', '-DCLIP_PLANES=6'],
  'fixed_frag': ['fixed.frag'],
  'fixed_frag_long': ['fixed.frag', '-DALL_STAGES'],
  'fixed_frag_per_pixel': ['fixed.frag', '-DPER_PIXEL_LIGHTING'],
  'fixed_frag_per_pixel_long': ['fixed.frag', '-DPER_PIXEL_LIGHTING', '-DALL_STAGES'],
}
  embedded_shaders += custom_target(name, input: source[0], output: name + '.h',
    depend_files: ['fog.glsl', 'interface.glsl', 'lighting.glsl'],
    command: [find_program('../tools/embed-shader'), name, '@OUTPUT@', '@CURRENT_SOURCE_DIR@', source])
endforeach
