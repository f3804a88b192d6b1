/** Serves amrscope's viewer, workers and HDF5 in development, and copies them into the build. */
export default function amrscope(): { name: string };
