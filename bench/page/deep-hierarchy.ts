export { collapsingCloud as deepHierarchy } from '../../src/render/self-test/nested-cubes';
