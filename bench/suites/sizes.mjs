export default async function sizes() {}
