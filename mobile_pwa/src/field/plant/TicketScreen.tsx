export { FormScreen as default } from "../forms/FormScreen";
