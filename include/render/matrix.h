/* Direct3D's matrices, which multiply a row vector from the right. */
#pragma once

#include <d3d9.h>
#include <stdbool.h>

/* `product` may be either factor. */
void matrix_multiply(D3DMATRIX *product, const D3DMATRIX *first, const D3DMATRIX *second);
void matrix_transpose(float rows[4][4], const D3DMATRIX *matrix);
/* False, with `inverse` untouched, if the matrix is singular. */
bool matrix_invert(D3DMATRIX *inverse, const D3DMATRIX *matrix);
/* The three rows that carry normals: the inverse transpose, or the identity where there is none. */
void matrix_for_normals(float rows[3][4], const D3DMATRIX *matrix);

/* What a shader needs of an object: four rows into clip space, four into camera space, and three for its normals. */
enum { OBJECT_ROWS = 11 };
void matrix_for_object(float rows[OBJECT_ROWS][4], const D3DMATRIX *world, const D3DMATRIX *view,
                       const D3DMATRIX *projection);
