export interface NamedRoute {
  params: Promise<{ name: string }>;
}

/** Next passes a dynamic segment to a page still encoded. */
export const nameOf = async ({ params }: NamedRoute) => decodeURIComponent((await params).name);
