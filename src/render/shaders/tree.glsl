// Finds the brick that draws a point.
//
// Positions are in view widths from the view's centre, where float32 is finest. On each level, cells are counted from
// the lattice point nearest to that centre, and a brick's anchor is that point in the brick's own cells.

uniform highp isampler2D uNodes;
// The grids of children and then, from uFirstNeighbor on, six neighbours for each brick.
uniform highp isampler2D uLinks;
uniform int uFirstNeighbor;
uniform highp usampler3D uMasks;
uniform ivec3 uLastRootCell;
uniform ivec2 uRootGrid;
uniform vec3 uRootCellsPerUnit;
#ifdef SPLIT_CELLS
uniform vec3 uFractions[LEVELS];
#endif

const ivec3 LAST_CELL = (ivec3(1) << BRICK_SHIFT) - 1;
// The parent of the root bricks. It has the root level's cells, all covered, with a ratio of 1.
const int TOP = -1;

struct Node {
  int index;
  ivec3 anchor;
  // Traversal flags in the low byte, and the level above it.
  int flags;
  // The view's centre in cells from the lattice point, and cells in a view width.
  vec3 fraction;
  vec3 cellsPerUnit;
  // The refinement ratio to the next level.
  ivec3 ratio;
  int valueSlot;
  // Without USE_MASK, this holds the state of all cells in place of a slot.
  int maskSlot;
  int parent;
  int firstChild;
};

const Node NO_NODE = Node(TOP, ivec3(0), 0, vec3(0.0), vec3(1.0), ivec3(1), 0, ABSENT, TOP, -1);

// A box of a brick's cells that one brick draws, or none.
struct Region {
  bool drawn;
  // The brick whose cells `low` and `high` count.
  Node node;
  ivec3 low;
  ivec3 high;
  // The brick that draws the region, and its cell at the queried position.
  Node owner;
  ivec3 cell;
};

int levelOf(Node node) {
  return (node.flags >> 8) & 255;
}

ivec2 tableCoord(int entry) {
  return ivec2(entry & (TABLE_WIDTH - 1), entry >> TABLE_SHIFT);
}

Node nodeAt(int index) {
  COUNT_VISIT;
  COUNT_FETCHES(3);
  ivec2 coord = tableCoord(4 * index + 4);
  ivec4 head = texelFetch(uNodes, coord, 0);
  vec4 lattice = intBitsToFloat(texelFetch(uNodes, coord + ivec2(1, 0), 0));
  ivec4 links = texelFetch(uNodes, coord + ivec2(2, 0), 0);
#ifdef UNEQUAL_RATIOS
  COUNT_FETCHES(1);
  ivec4 axes = texelFetch(uNodes, coord + ivec2(3, 0), 0);
  vec3 cellsPerUnit = intBitsToFloat(axes.xyz);
  ivec3 ratio = ivec3(head.w >> 16, axes.w & 0xffff, axes.w >> 16);
#else
  vec3 cellsPerUnit = uRootCellsPerUnit * lattice.w;
  ivec3 ratio = ((head.w >> 16) - 1) * GHOST + 1;
#endif
  return Node(index, head.xyz, head.w, lattice.xyz, cellsPerUnit, ratio, links.x, links.y, links.z, links.w);
}

int linkAt(int entry) {
  COUNT_FETCHES(1);
  return texelFetch(uLinks, tableCoord(entry), 0).x;
}

// The brick beyond a face (twice the axis, plus 1 for the upper side): on the same level, or else the finest there is.
int neighborOf(int index, int face) {
  return linkAt(uFirstNeighbor + 6 * index + face);
}

ivec3 slotCoord(int slot) {
  return ivec3(slot & 1023, (slot >> 10) & 1023, slot >> 20);
}

// Any `start` gives the right answer, and one near the position gives it soonest. Only a brick with the `needed` flag
// counts as drawn.
// Software rasterisers run both sides of every branch: hence one loop for up and down, and `all` in place of `&&`.
Region locate(vec3 position, int start, int needed) {
  COUNT_SEARCH;
  Region region;
#ifdef SHARED_CELLS
  // Any coarser level may be the one that draws.
  start = TOP;
  region.owner = NO_NODE;
#endif
  // While descending, the children of the covered cell. Clamping to them guards against rounding.
  ivec3 minCell = ivec3(0);
  ivec3 maxCell = ivec3(0);
  bool down = false;
  int next = start;
  Node node;
  ivec3 cell;
  ivec4 entry;
  bool more;

  do {
    node = nodeAt(next);
    bool isTop = next == TOP;
    cell = node.anchor + ivec3(floor(node.fraction + position * node.cellsPerUnit));
    maxCell = isTop ? uLastRootCell : maxCell;
    ivec3 clamped = clamp(cell, minCell, maxCell);
    bool isClamped = any(bvec2(down, isTop));
    ivec3 outside = cell & ~LAST_CELL;
    bool inside = any(bvec2(isClamped, (outside.x | outside.y | outside.z) == 0));
    cell = isClamped ? clamped : cell;
    entry = ivec4(inside ? node.maskSlot : ABSENT, LAST_CELL << 4);
    // The child mask is read by index and never filtered, so a hole has the finer level's exact shape.
    if (((inside ? node.flags : 0) & USE_MASK) != 0) {
      COUNT_FETCHES(1);
      entry = ivec4(texelFetch(uMasks, (slotCoord(node.maskSlot) << BRICK_SHIFT) + cell, 0));
    }
    bool up = all(bvec2(entry.x == ABSENT, !down));
#ifdef SHARED_CELLS
    down = all(bvec2(any(equal(entry.xx, ivec2(COVERED, SHARED))), (node.flags & DESCEND) != 0));
    if (entry.x == SHARED) {
      region.owner = node;
      region.cell = cell;
    }
#else
    down = all(bvec2(entry.x == COVERED, (node.flags & DESCEND) != 0));
#endif

    ivec3 first = (down ? cell : ivec3(0)) * node.ratio;
    ivec3 fine = first;
#ifdef SPLIT_CELLS
    // With a ratio such as 3, the boundary between two child bricks can run through the cell.
    vec3 fraction = uFractions[min(levelOf(node) + 1, LEVELS - 1)];
    vec3 ratio = vec3(node.ratio);
    vec3 offset = round(node.fraction * ratio - fraction) + floor(fraction + position * node.cellsPerUnit * ratio);
    fine = clamp(node.anchor * node.ratio + ivec3(offset), first, first + node.ratio - 1);
    first -= fine & ~LAST_CELL;
    minCell = max(first, 0);
#else
    first &= LAST_CELL;
    minCell = first;
#endif
    maxCell = min(first + node.ratio - 1, LAST_CELL);
    next = node.parent;
    if (down) {
      ivec3 coord = fine >> BRICK_SHIFT;
      ivec2 grid = isTop ? uRootGrid : node.ratio.xy;
      next = linkAt(node.firstChild + (coord.z * grid.y + coord.y) * grid.x + coord.x);
    }
    more = any(bvec2(up, all(bvec2(down, next >= 0))));
  } while (more);

  // A finer brick's gap says nothing of what the coarser levels have beyond this cell.
  bool oneCell = all(bvec2(entry.x == ABSENT, levelOf(node) > 0));
#ifdef GAPS
  // The search has led to a brick that does not exist.
  if (down) {
    oneCell = node.index != TOP;
    entry = ivec4(ABSENT, LAST_CELL << 4);
    if (!oneCell) node.anchor -= cell & ~LAST_CELL;
  }
#endif
#ifdef SHARED_CELLS
  if (entry.x != ABSENT) {
    region.owner = node;
    region.cell = cell;
  }
  region.drawn = entry.x != VOID && (region.owner.flags & needed) != 0;
#else
  region.owner = node;
  region.cell = cell;
  region.drawn = ((entry.x <= SHARED ? node.flags : 0) & needed) != 0;
#endif
#if defined(EXACT_CELLS) || defined(CURVED)
  oneCell = oneCell || region.drawn;
#endif
  region.node = node;
  region.low = oneCell ? cell : entry.yzw & 15;
  region.high = (oneCell ? cell : entry.yzw >> 4) + 1;
  return region;
}
