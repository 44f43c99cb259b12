d3d9_sources = files(
  'object.c',
  'vtable.c',
  # Adapters, the device's life, swap chains
  'caps.c',
  'cursor.c',
  'device.c',
  'device_display.c',
  'direct3d.c',
  'display.c',
  'front_buffer.c',
  'fullscreen.c',
  'imports.c',
  'loss.c',
  'parameters.c',
  'raster.c',
  'reset.c',
  'scaling.c',
  'swap_chain.c',
  'window_hook.c',

  # State and draws
  'constants.c',
  'copy_rectangles.c',
  'declaration.c',
  'device_state.c',
  'draw.c',
  'fvf.c',
  'lighting.c',
  'outer.c',
  'patches.c',
  'query.c',
  'shader_object.c',
  'state_block.c',
  'state_block_types.c',
  'states.c',
  'streams.c',
  'targets.c',
  'transforms.c',
  'validate.c',

  # Resources
  'buffer.c',
  'compose.c',
  'format_support.c',
  'palette.c',
  'resource.c',
  'surface.c',
  'surface_copy.c',
  'surface_lock.c',
  'texture.c',
  'video_memory.c',

  # Vertices on the processor
  'process_vertices.c',
  'shader_validator.c',
)
d3d9_library = static_library('d3d9_core', d3d9_sources, include_directories: headers)

# Every layer from here down, for each DLL to link in.
d3d9_core = declare_dependency(include_directories: headers,
  link_with: [d3d9_library, render_library, shader_library, gpu_library, base_library],
  link_args: ['-lgdi32', '-ldxguid', '-luuid'])

shared_library('d3d9', 'exports.c', version_resources['d3d9.dll'], name_prefix: '', vs_module_defs: 'd3d9.def',
  dependencies: d3d9_core, install: true, install_dir: dll_folder)
