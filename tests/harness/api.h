/* Names that let one source test Direct3D 9 and, with TEST_D3D8 defined, Direct3D 8. */
#pragma once

#include <windows.h>

#ifdef TEST_D3D8
#include <d3d8.h>
typedef IDirect3D8 api_direct3d;
typedef IDirect3DDevice8 api_device;
typedef IDirect3DSwapChain8 api_swap_chain;
typedef IDirect3DSurface8 api_surface;
typedef IDirect3DVolume8 api_volume;
typedef IDirect3DTexture8 api_texture;
typedef IDirect3DBaseTexture8 api_base_texture;
typedef IDirect3DCubeTexture8 api_cube_texture;
typedef IDirect3DVolumeTexture8 api_volume_texture;
typedef IDirect3DVertexBuffer8 api_vertex_buffer;
typedef IDirect3DIndexBuffer8 api_index_buffer;
typedef DWORD api_vertex_shader, api_pixel_shader, api_state_block;
typedef D3DCAPS8 api_caps;
typedef D3DLIGHT8 api_light;
typedef D3DMATERIAL8 api_material;
typedef D3DVIEWPORT8 api_viewport;
#define API_DLL "d3d8.dll"
#define API_CREATE "Direct3DCreate8"
#define API_SET_FVF SetVertexShader
/* Ends the arguments of a method that takes a shared handle in Direct3D 9. */
#define API_UNSHARED(last) last
/* Begins the arguments of a method that takes the number of a target or swap chain in Direct3D 9. */
#define API_FIRST(next) next
/* A stream's offset, which Direct3D 8 lacks, and its stride. */
#define API_OFFSET(offset, stride) stride
#define API_FLOATS(method) method
#define API_EVICT(device) IDirect3DDevice8_ResourceManagerDiscardBytes(device, 0)
#define API_APPLY(device, block) IDirect3DDevice8_ApplyStateBlock(device, block)
#define API_DELETE(device, block) IDirect3DDevice8_DeleteStateBlock(device, block)
#else
#include <d3d9.h>
typedef IDirect3D9 api_direct3d;
typedef IDirect3DDevice9 api_device;
typedef IDirect3DSwapChain9 api_swap_chain;
typedef IDirect3DSurface9 api_surface;
typedef IDirect3DVolume9 api_volume;
typedef IDirect3DTexture9 api_texture;
typedef IDirect3DBaseTexture9 api_base_texture;
typedef IDirect3DCubeTexture9 api_cube_texture;
typedef IDirect3DVolumeTexture9 api_volume_texture;
typedef IDirect3DVertexBuffer9 api_vertex_buffer;
typedef IDirect3DIndexBuffer9 api_index_buffer;
typedef IDirect3DVertexShader9 *api_vertex_shader;
typedef IDirect3DPixelShader9 *api_pixel_shader;
typedef IDirect3DStateBlock9 *api_state_block;
typedef D3DCAPS9 api_caps;
typedef D3DLIGHT9 api_light;
typedef D3DMATERIAL9 api_material;
typedef D3DVIEWPORT9 api_viewport;
#define API_DLL "d3d9.dll"
#define API_CREATE "Direct3DCreate9"
#define API_SET_FVF SetFVF
#define API_UNSHARED(last) last, NULL
#define API_FIRST(next) 0, next
#define API_OFFSET(offset, stride) offset, stride
#define API_FLOATS(method) method##F
#define API_EVICT(device) IDirect3DDevice9_EvictManagedResources(device)
#define API_APPLY(device, block) IDirect3DStateBlock9_Apply(block)
#define API_DELETE(device, block) IDirect3DStateBlock9_Release(block)
#endif
