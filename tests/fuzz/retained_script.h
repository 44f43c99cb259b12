/* Where the calls of retained_calls.c get their arguments: each of these reads the fuzzer's input. */
#pragma once

#include "native/retained/scene.h"

#include <stdbool.h>

uint8_t script_byte(void);
/* Below 8: the length of an array that is passed. */
DWORD script_small(void);
/* Mostly small, and otherwise past every limit. */
DWORD script_number(void);
float script_real(void);

/* Each of these is sometimes NULL. */
void *script_object(enum retained_role role); /* or one of another class; the caller gets no reference */
void *script_reals(void);                     /* 128 of them */
void *script_indices(void);                   /* a list of faces */
void *script_space(void);                     /* for any output that is no interface */
DWORD *script_count(void);
char *script_name(void);

/* A place for an object, an array or an array of picks. The script keeps what it gets, or an element. */
enum script_output { OUTPUT_OBJECT, OUTPUT_ARRAY, OUTPUT_PICKS };
void *script_output(enum script_output kind);

/* Whether one more call that may double the scene is affordable. */
bool script_may_grow(void);
/* What every callback does: it may keep the object, and makes calls of its own. */
void CDECL script_call_back(IDirect3DRMObject *object, void *context);

/* retained_calls.c: makes one call, and `choice` says which. False if that is past the last. */
bool script_call(enum retained_role role, void *self, int choice);
