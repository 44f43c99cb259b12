/* Bad arguments, failed allocations and a lost GPU leave the next picture right. tests/native has the callbacks. */
#include "harness/driver.h"
#include "harness/faults.h"
#include "stage.h"

#define REFUSED(error, object, method, ...) CHECK_RESULT(CALL(object, method, ##__VA_ARGS__), D3DRMERR_##error)

struct show {
    struct stage stage;
    IDirect3DRMFrame3 *frame;
    IDirect3DRMMesh *mesh;
    IDirect3DRMLight *light;
};

/* A red square. */
static struct show begin_show(void)
{
    com_require_candela();
    struct show show = {.stage = stage_begin()};
    show.frame = stage_frame(&show.stage, show.stage.scene, 0, 0, 8);
    show.mesh = stage_square(&show.stage, show.frame, 2, 0xffff0000);
    show.light = stage_light(&show.stage, show.stage.camera, D3DRMLIGHT_DIRECTIONAL, 1, 1, 1);
    return show;
}

TEST(null_pointers_and_wrong_objects)
{
    struct show show = begin_show();
    void *light = show.light, *root = show.stage.root, *made = light;
    REFUSED(BADOBJECT, show.frame, AddChild, NULL);
    REFUSED(BADOBJECT, show.frame, AddChild, light);
    REFUSED(BADOBJECT, show.frame, AddVisual, NULL);
    REFUSED(BADOBJECT, show.frame, AddVisual, light);
    REFUSED(BADOBJECT, show.frame, AddLight, root);
    REFUSED(BADOBJECT, show.frame, SetTexture, light);
    REFUSED(BADOBJECT, show.frame, LookAt, NULL, NULL, D3DRMCONSTRAIN_Z);
    REFUSED(BADVALUE, show.frame, AddTransform, D3DRMCOMBINE_REPLACE, NULL);
    REFUSED(BADVALUE, show.frame, AddMoveCallback, NULL, NULL, 0);
    REFUSED(BADVALUE, show.frame, GetPosition, NULL, NULL);
    REFUSED(BADVALUE, show.frame, GetChildren, NULL);
    REFUSED(BADVALUE, show.frame, Load, NULL, NULL, 0, NULL, NULL);
    REFUSED(BADVALUE, show.mesh, AddGroup, 3, 1, 3, NULL, NULL);
    REFUSED(BADVALUE, show.mesh, SetVertices, 0, 0, 1, NULL);
    REFUSED(BADOBJECT, show.stage.viewport, Render, NULL);
    REFUSED(BADOBJECT, show.stage.viewport, SetCamera, NULL);
    REFUSED(BADVALUE, show.stage.viewport, Pick, STAGE_MIDDLE, STAGE_MIDDLE, NULL);
    REFUSED(BADVALUE, show.stage.root, CreateFrame, show.frame, NULL);
    REFUSED(BADVALUE, show.stage.root, CreateTexture, NULL, (IDirect3DRMTexture3 **)&made);
    CHECK(!made);
    CHECK_RGB(stage_middle(&show.stage), 0xff0000, 0);
}

/* NULL would mean the world, no parent or no texture. */
TEST(wrong_objects_where_null_would_do)
{
    struct show show = begin_show();
    IDirect3DRM3 *root = show.stage.root;
    IDirect3DRMFrame3 *frame = show.frame;
    void *wrong = show.light, *made = wrong;
    D3DVECTOR vector = {0}, other;
    D3DRMMATRIX4D matrix;
    float angle;
    REFUSED(BADOBJECT, frame, SetPosition, wrong, 50, 0, 0);
    REFUSED(BADOBJECT, frame, SetOrientation, wrong, 0, 0, -1, 0, 1, 0);
    REFUSED(BADOBJECT, frame, SetQuaternion, wrong, &(D3DRMQUATERNION){.v.y = 1});
    REFUSED(BADOBJECT, frame, LookAt, show.stage.camera, wrong, D3DRMCONSTRAIN_Z);
    REFUSED(BADOBJECT, frame, SetRotation, wrong, 0, 1, 0, 3);
    REFUSED(BADOBJECT, frame, SetVelocity, wrong, 50, 0, 0, FALSE);
    REFUSED(BADOBJECT, frame, GetPosition, wrong, &vector);
    REFUSED(BADOBJECT, frame, GetOrientation, wrong, &vector, &other);
    REFUSED(BADOBJECT, frame, GetRotation, wrong, &vector, &angle);
    REFUSED(BADOBJECT, frame, GetVelocity, wrong, &vector, FALSE);
    REFUSED(BADOBJECT, frame, GetTransform, wrong, matrix);
    REFUSED(BADOBJECT, frame, TransformVectors, wrong, 1, &vector, &vector);
    REFUSED(BADOBJECT, frame, InverseTransformVectors, wrong, 1, &vector, &vector);
    CHECK_VECTOR(vector, 0, 0, 0);
    REFUSED(BADOBJECT, frame, RayPick, wrong, &(D3DRMRAY){.dvDir.z = 1}, 0, (IDirect3DRMPicked2Array **)&made);
    CHECK(!made);

    IDirect3DRMWrap *wrap;
    REFUSED(BADOBJECT, root, CreateWrap, D3DRMWRAP_FLAT, wrong, 0, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 1, 1, &wrap);
    MUST(root, CreateWrap, D3DRMWRAP_FLAT, NULL, 0, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 1, 1, &wrap);
    com_own(wrap);
    REFUSED(BADOBJECT, wrap, ApplyRelative, wrong, (IDirect3DRMObject *)show.mesh);

    static char text[] = "xof 0302txt 0032\nFrame a {}\nAnimationSet b { Animation { {a} } }\n";
    D3DRMLOADMEMORY file = {text, sizeof(text) - 1};
    IID *wanted = (IID *)&IID_IDirect3DRMFrame;
    IDirect3DRMAnimationSet2 *set;
    MUST(root, CreateAnimationSet, &set);
    com_own(set);
    REFUSED(BADOBJECT, root, Load, &file, NULL, &wanted, 1, D3DRMLOAD_FROMMEMORY, NULL, NULL, NULL, NULL, wrong);
    REFUSED(BADOBJECT, set, Load, &file, NULL, D3DRMLOAD_FROMMEMORY, NULL, NULL, wrong);

    /* These have nothing to paint yet. */
    IDirect3DRMMeshBuilder3 *builder;
    IDirect3DRMMesh *mesh;
    MUST(root, CreateMeshBuilder, &builder);
    com_own(builder);
    MUST(root, CreateMesh, &mesh);
    com_own(mesh);
    REFUSED(BADOBJECT, builder, SetTexture, wrong);
    REFUSED(BADOBJECT, builder, SetMaterial, wrong);
    REFUSED(BADOBJECT, builder, AddMesh, wrong);
    REFUSED(BADOBJECT, mesh, SetGroupTexture, D3DRMGROUP_ALLGROUPS, wrong);
    REFUSED(BADOBJECT, mesh, SetGroupMaterial, D3DRMGROUP_ALLGROUPS, wrong);
    DO(frame, Move, 1);
    CHECK_RGB(stage_middle(&show.stage), 0xff0000, 0);
}

TEST(indices_past_their_arrays)
{
    struct show show = begin_show();
    D3DRMVERTEX vertices[2] = {0};
    REFUSED(BADVALUE, show.mesh, SetVertices, 0, 4, 2, vertices);
    REFUSED(BADVALUE, show.mesh, SetVertices, 0, UINT_MAX, 2, vertices);
    REFUSED(BADVALUE, show.mesh, GetVertices, 1, 0, 1, vertices);
    REFUSED(BADVALUE, show.mesh, SetGroupColor, -2, 0);
    REFUSED(BADVALUE, show.mesh, AddGroup, 3, 1, 3, (unsigned[]){0, 1, 3}, NULL);
    REFUSED(BADVALUE, show.mesh, AddGroup, (1 << 24) + 1, 0, 3, NULL, NULL);
    REFUSED(BADVALUE, show.stage.viewport, Configure, -1, 0, 2, 2);
    CHECK_EQUAL(CALL(show.mesh, GetGroupCount), 1);

    IDirect3DRMMeshBuilder3 *builder;
    IDirect3DRMFace2 *face;
    MUST(show.stage.root, CreateMeshBuilder, &builder);
    com_own(builder);
    DO(builder, AddMesh, show.mesh);
    MUST(builder, GetFace, 0, &face);
    com_own(face);
    REFUSED(BADVALUE, face, AddVertexAndNormalIndexed, 5, 0);
    REFUSED(BADVALUE, builder, SetVertex, 5, 0, 0, 0);
    REFUSED(BADVALUE, builder, DeleteNormals, 1, UINT_MAX);
    REFUSED(BADVALUE, builder, ReserveSpace, 0, 0, 1 << 24);
    REFUSED(BADVALUE, builder, AddFacesIndexed, D3DRMADDFACES_VERTICESONLY, (DWORD[]){3, 0, 1, 5, 0}, NULL, NULL);
    DO(show.frame, DeleteVisual, (IUnknown *)show.mesh);
    DO(show.frame, AddVisual, (IUnknown *)builder);
    CHECK_RGB(stage_middle(&show.stage), 0xff0000, 0);
}

TEST(numbers_that_are_none)
{
    static const float numbers[] = {NAN, INFINITY, -3e38F};
    struct show show = begin_show();
    IDirect3DRMViewport2 *viewport = show.stage.viewport;
    DO(show.stage.scene, SetSortMode, D3DRMSORT_BACKTOFRONT);
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        float bad = numbers[i];
        IDirect3DRMFrame3 *frame = stage_frame(&show.stage, show.stage.scene, bad, bad, bad);
        stage_square(&show.stage, frame, bad, 0xff00ff00);
        DO(frame, SetRotation, NULL, bad, 0, 0, bad);
        DO(frame, Move, bad);
        DO(show.light, SetColorRGB, bad, bad, bad);
        DO(viewport, SetPlane, bad, bad, bad, bad);
        stage_render(&show.stage);

        DO(show.light, SetColorRGB, 1, 1, 1);
        DO(viewport, SetField, 0.5F);
        IDirect3DRMPickedArray *picked;
        MUST(viewport, Pick, STAGE_MIDDLE, STAGE_MIDDLE, &picked);
        com_own(picked);
        CHECK_EQUAL(CALL(picked, GetSize), 1);
        DO(show.stage.scene, DeleteChild, frame);
        CHECK_RGB(stage_middle(&show.stage), 0xff0000, 0);
    }
}

TEST(each_allocation_of_a_rendering_fails_in_turn)
{
    struct show show = begin_show();
    CHECK_RGB(stage_middle(&show.stage), 0xff0000, 0);
    faults_watch("d3drm.dll");
    uint32_t nth = 0;
    for (bool struck = true; struck;) {
        test_context("allocation %u", ++nth);
        faults_arm(nth, FAULT_ONCE);
        HRESULT result = CALL(show.stage.viewport, Render, show.stage.scene);
        struck = faults_disarm();
        CHECK_RESULT(result, struck ? D3DRMERR_BADALLOC : D3DRM_OK);
        CHECK_RGB(stage_middle(&show.stage), 0xff0000, 0);
    }
    CHECK(nth > 4);
}

/* On a device of its own, whose first Clear makes the Vulkan device. */
TEST(a_device_outlasts_a_failed_start_and_a_lost_gpu)
{
    struct show show = begin_show();
    struct stage *stage = &show.stage;
    MUST(stage->root, CreateDeviceFromClipper, stage_clipper(GetDesktopWindow()), NULL, STAGE_SIZE, STAGE_SIZE,
         &stage->device);
    MUST(stage->root, CreateViewport, com_own(stage->device), stage->camera, 0, 0, STAGE_SIZE, STAGE_SIZE,
         &stage->viewport);
    com_own(stage->viewport);
    driver_answer(DRIVER_CREATE_DEVICE, 1, VK_ERROR_OUT_OF_HOST_MEMORY);
    REFUSED(BADDEVICE, stage->viewport, Clear, D3DRMCLEAR_ALL);
    CHECK_RGB(stage_middle(stage), 0xff0000, 0);

    driver_lose_device();
    DO(stage->root, Tick, 0);
    DO(show.mesh, SetGroupColor, 0, 0xff00ff00);
    CHECK_RGB(stage_middle(stage), 0x00ff00, 0);
}
